package dev.shortrace.benchmarks.service;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;

/** The weighted requests of the shop's {@code requests.txt}. */
final class Traffic {
    private static final Pattern RANGE = Pattern.compile("\\{(\\d+)-(\\d+)}");
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    /** The fields of each line, as often as its weight says. */
    private final List<String[]> lines = new ArrayList<>();

    Traffic(Path file) throws IOException {
        for (String line : Files.readAllLines(file)) {
            if (!line.startsWith("#") && !line.isBlank()) {
                String[] fields = line.split(" ", 3);
                lines.addAll(Collections.nCopies(Integer.parseInt(fields[0]), fields));
            }
        }
    }

    HttpRequest next(SplittableRandom random, int port) {
        String[] line = lines.get(random.nextInt(lines.size()));
        String path = RANGE.matcher(line[2])
                .replaceAll(range -> Integer.toString(
                        random.nextInt(Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2)) + 1)));
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .method(line[1], HttpRequest.BodyPublishers.noBody())
                .timeout(TIMEOUT)
                .build();
    }
}
