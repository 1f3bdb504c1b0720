package dev.shortrace.agent;

import java.util.regex.Pattern;

/** Tells the JVMs that build a program from those that run it or its tests. */
final class BuildTools {
    private static final Pattern COMMAND = Pattern.compile(String.join(
            "|",
            "org\\.codehaus\\.(plexus\\.)?classworlds\\.",
            "org\\.apache\\.maven\\.wrapper\\.",
            "org\\.mvndaemon\\.",
            "org\\.gradle\\.(launcher|wrapper)\\.",
            "(?!worker\\.)(\\S*|([A-Za-z]:)?[/\\\\].*?)(?<![^/\\\\])gradle-(wrapper|launcher|gradle-cli-main)[\\w.-]*\\.jar( |$)",
            "worker\\.org\\.gradle\\.\\S+ '?Gradle Worker Daemon",
            "org\\.jetbrains\\.kotlin\\.daemon\\.",
            "(jdk\\.compiler/)?com\\.sun\\.tools\\.javac\\.Main"));

    private BuildTools() {}

    /** {@code command} is a JVM's main class or jar, followed by its arguments. */
    static boolean isOne(String command) {
        return COMMAND.matcher(command).lookingAt();
    }
}
