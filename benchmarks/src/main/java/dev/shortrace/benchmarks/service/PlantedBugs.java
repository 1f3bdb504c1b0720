package dev.shortrace.benchmarks.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The bugs that the shop's source declares, in comments such as {@code // race: counter} at the ends of lines. */
final class PlantedBugs {
    private static final Pattern COMMENT = Pattern.compile("// (race|deadlock): ([a-z-]+)$");
    private static final Pattern FILE_AND_LINE = Pattern.compile("\\(([^()]+)\\)$");

    /** The name of the bug on each such line, by a key such as {@code Sale.java:12}. */
    private final Map<String, String> races = new HashMap<>();

    private final Map<String, String> deadlocks = new HashMap<>();

    private PlantedBugs() {}

    static PlantedBugs read(Path sources) throws IOException {
        PlantedBugs bugs = new PlantedBugs();
        try (Stream<Path> files = Files.walk(sources)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                List<String> lines = Files.readAllLines(file);
                for (int i = 0; i < lines.size(); i++) {
                    Matcher comment = COMMENT.matcher(lines.get(i));
                    if (comment.find()) {
                        Map<String, String> kind = comment.group(1).equals("race") ? bugs.races : bugs.deadlocks;
                        kind.put(file.getFileName() + ":" + (i + 1), comment.group(2));
                    }
                }
            }
        }
        return bugs;
    }

    Set<String> races() {
        return new TreeSet<>(races.values());
    }

    /** The race that all of these frames belong to, if there is one. */
    Optional<String> raceAt(List<String> frames) {
        return bugAt(frames, races);
    }

    Optional<String> deadlockAt(List<String> frames) {
        return bugAt(frames, deadlocks);
    }

    private static Optional<String> bugAt(List<String> frames, Map<String, String> bugs) {
        Set<Optional<String>> names = frames.stream()
                .map(frame -> {
                    Matcher place = FILE_AND_LINE.matcher(frame);
                    boolean inShop = frame.startsWith(Shop.PACKAGE) && place.find();
                    return Optional.ofNullable(inShop ? bugs.get(place.group(1)) : null);
                })
                .collect(Collectors.toSet());
        return names.size() == 1 ? names.iterator().next() : Optional.empty();
    }
}
