package dev.shortrace.dist;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs the packaged launcher as a user would. */
final class Shortrace {
    static final Path HOME = Path.of(System.getProperty("shortrace.home"));
    static final Path CHECKOUT = Path.of(System.getProperty("shortrace.checkout"));

    private static final long TIMEOUT_MINUTES = 5;

    private Shortrace() {}

    /** What a finished process left. */
    record Result(int status, String out, String err) {
        List<String> lines() {
            return out.lines().toList();
        }
    }

    /** Runs a command to its end. Each argument is taken as its {@code toString()}. */
    static Result run(Object... args) throws IOException, InterruptedException {
        return finish(command(args));
    }

    /** A command yet to be started, for a test that sets its environment or input, or keeps it running. */
    static ProcessBuilder command(Object... args) {
        List<String> command =
                new ArrayList<>(List.of(HOME.resolve("bin/shortrace").toString()));
        for (Object arg : args) {
            command.add(arg.toString());
        }
        return new ProcessBuilder(command);
    }

    /** Runs any process to its end. */
    static Result finish(ProcessBuilder builder) throws IOException, InterruptedException {
        Path out = Files.createTempFile("shortrace", ".out");
        Path err = Files.createTempFile("shortrace", ".err");
        Process process =
                builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        try {
            process.getOutputStream().close();
            if (!process.waitFor(TIMEOUT_MINUTES, TimeUnit.MINUTES)) {
                throw new AssertionError(builder.command() + " did not end:\n" + text(err));
            }
            return new Result(process.exitValue(), text(out), text(err));
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(err);
        }
    }

    private static String text(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    }
}
