package dev.shortrace.cli.command;

import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code run} that go to the agent. One that is not given is left to the agent's default. */
public final class AgentOptions {
    /** The constants are spelled as on the command line. */
    enum Sync {
        all,
        own
    }

    enum Sample {
        libraries,
        none
    }

    @Option(
            names = "--include",
            paramLabel = "PACKAGE",
            split = ",",
            description = "Trace data only here. Default: all but the JDK and well-known test and logging libraries.")
    private List<String> include = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "PACKAGE", split = ",", description = "Do not trace data here.")
    private List<String> exclude = new ArrayList<>();

    @Option(
            names = "--own",
            paramLabel = "PACKAGE",
            split = ",",
            description =
                    "Your own code, in which suspects are sought. Default: what --include names, or else what the agent takes for the application.")
    private List<String> own = new ArrayList<>();

    @Option(
            names = "--sync",
            paramLabel = "WHOSE",
            description =
                    "all, or own to leave out the synchronisation of libraries. That is much cheaper, and gives only suspects and confirmed races. Default: all.")
    private @Nullable Sync sync;

    @Option(
            names = "--sample",
            paramLabel = "WHAT",
            description =
                    "libraries, to record only some runs of their busiest lines, or none, which is much slower. Your own code is never sampled. Default: libraries.")
    private @Nullable Sample sample;

    @Option(names = "--confirm", description = "Hold threads briefly at suspects, to prove them.")
    private boolean confirm;

    @Option(
            names = "--confirm-from",
            paramLabel = "FILE",
            description = "Confirm, starting with the findings of this earlier jsonl report. May be repeated.")
    private List<Path> confirmFrom = new ArrayList<>();

    @Option(
            names = "--confirm-budget",
            paramLabel = "TIME",
            description =
                    "The time that the holds of all threads together may take in a minute, as 500ms or 2s. Default: 120s.")
    private @Nullable String confirmBudget;

    @Option(names = "--confirm-hold", paramLabel = "TIME", description = "The longest single hold. Default: 500ms.")
    private @Nullable String confirmHold;

    @Option(
            names = "--stacks",
            paramLabel = "N",
            description =
                    "Take a stack trace of up to N callers at each access, through untraced code too. It is slow.")
    private @Nullable Integer stacks;

    @Option(names = "--burst", paramLabel = "SHARE", description = "Record this share of the time, as 10%%.")
    private @Nullable String burst;

    @Option(names = "--build-tools", description = "Also record the JVMs of Maven, Gradle and javac themselves.")
    private boolean buildTools;

    boolean confirms() {
        return confirm || !confirmFrom.isEmpty();
    }

    List<Path> confirmFrom() {
        return confirmFrom;
    }

    boolean recordsBuildTools() {
        return buildTools;
    }

    /** The options as the agent spells them, but for where traces go and suspects come from. */
    List<String> spelled() {
        List<String> options = new ArrayList<>(List.of("build-tools=" + buildTools));
        include.forEach(name -> options.add("include=" + name));
        exclude.forEach(name -> options.add("exclude=" + name));
        add(options, "own", own.isEmpty() ? null : String.join(",", own));
        add(options, "sync", sync);
        add(options, "sample", sample);
        add(options, "stacks", stacks);
        add(options, "burst", burst);
        if (confirms()) {
            add(options, "confirm-budget", time("--confirm-budget", confirmBudget, "120s"));
            add(options, "confirm-hold", time("--confirm-hold", confirmHold, "500ms"));
        } else if (confirmBudget != null || confirmHold != null) {
            throw new CommandException(ExitStatus.BAD_INPUT, "--confirm-budget and --confirm-hold need --confirm");
        }
        return options;
    }

    private static String time(String option, @Nullable String given, String usual) {
        if (given != null && !given.matches("\\d{1,6}m?s")) {
            throw new CommandException(
                    ExitStatus.BAD_INPUT, option + ": '" + given + "' is no time: write it as 500ms or 2s");
        }
        return given == null ? usual : given;
    }

    private static void add(List<String> options, String name, @Nullable Object value) {
        if (value != null) {
            options.add(name + "=" + value);
        }
    }
}
