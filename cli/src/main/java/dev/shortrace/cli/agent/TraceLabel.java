package dev.shortrace.cli.agent;

import dev.shortrace.connectors.wire.Spool;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names the trace of a JVM after what the JVM runs, as in {@code Shop-4711} and {@code billing-tests-4712}. */
final class TraceLabel {
    private static final int MAX_CHARS = 60;
    private static final Pattern TEST_RUNNER =
            Pattern.compile("surefirebooter|surefire\\.booter\\.ForkedBooter|Gradle Test Executor");
    private static final Pattern CLASS =
            Pattern.compile("(?:[\\w.]+/)?(?:[\\p{L}\\w$]+\\.)*([\\p{L}\\w$]+)(?<!\\.[jw]ar)(?: .*)?", Pattern.DOTALL);
    private static final Pattern ARCHIVE = Pattern.compile("([^/\\\\]+?)\\.[jw]ar(?: |$)");

    /** The launcher of a program that is a single source file. */
    private static final Pattern SOURCE = Pattern.compile("javac\\.launcher\\.\\w+ .*?([^/\\\\ ]+)\\.java");

    private TraceLabel() {}

    static String of(Spool.Jvm jvm) {
        String name = program(jvm).replaceAll("[^\\p{L}\\p{N}._$-]+", "_");
        return name.substring(0, Math.min(name.length(), MAX_CHARS)) + "-" + jvm.pid();
    }

    private static String program(Spool.Jvm jvm) {
        if (TEST_RUNNER.matcher(jvm.command()).find()) {
            return jvm.workingFolder().replaceFirst(".*[/\\\\]", "") + "-tests";
        }
        Matcher source = SOURCE.matcher(jvm.command());
        Matcher type = CLASS.matcher(jvm.command());
        Matcher archive = ARCHIVE.matcher(jvm.command());
        return source.find()
                ? source.group(1)
                : type.matches() ? type.group(1) : archive.find() ? archive.group(1) : "java";
    }
}
