package dev.shortrace.cli;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import dev.shortrace.cli.output.OutputClosedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code shortrace} command. */
@Command(
        name = "shortrace",
        description = "Finds data races and deadlocks in running services and recorded traces.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT)
public final class Main {
    /** Command {@code Foo} is class {@code command.FooCommand}. Only the one that runs is loaded. */
    private static final List<String> COMMANDS =
            List.of("Demo", "Run", "Analyze", "Replay", "Serve", "Publish", "Reports", "Convert", "Completion");

    private static final String[] FOOTER = {
        "",
        "Examples:",
        "  shortrace demo",
        "  shortrace run -- java -jar service.jar",
        "  shortrace analyze trace.std",
        "  shortrace serve --data-dir data",
        "",
        "Exit status: 0 no race, 66 races (or what --fail-on names), 2 bad usage or input, 1 any other failure."
    };

    private Main() {}

    public static void main(String[] args) throws ReflectiveOperationException {
        System.exit(commandLine(args).execute(args));
    }

    private static CommandLine commandLine(String[] args) throws ReflectiveOperationException {
        CommandLine line = new CommandLine(new Main());
        for (String name : commandsFor(args)) {
            line.addSubcommand(Class.forName("dev.shortrace.cli.command." + name + "Command"));
        }
        // Set here and not above, where every command would inherit it.
        line.getCommandSpec().usageMessage().footer(FOOTER);
        return line.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(Main::explainUsage)
                .setExecutionExceptionHandler(Main::explain);
    }

    private static List<String> commandsFor(String[] args) {
        for (String name : COMMANDS) {
            // A completion script describes them all.
            if (args.length > 0 && args[0].equals(name.toLowerCase(Locale.ROOT)) && !name.equals("Completion")) {
                return List.of(name);
            }
        }
        return COMMANDS;
    }

    /** Says what is wrong without burying it under the whole help. */
    private static int explainUsage(ParameterException failure, String[] args) {
        CommandLine line = failure.getCommandLine();
        if (args.length == 0) {
            line.usage(line.getErr());
        } else {
            line.getErr().println("shortrace: " + PlainText.of(String.valueOf(failure.getMessage())));
            UnmatchedArgumentException.printSuggestions(failure, line.getErr());
            line.getErr().println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
        }
        return ExitStatus.BAD_INPUT;
    }

    private static int explain(Exception failure, CommandLine line, ParseResult parsed) throws Exception {
        Throwable cause = failure instanceof UncheckedIOException unchecked ? unchecked.getCause() : failure;
        if (cause instanceof OutputClosedException) {
            return ExitStatus.OUTPUT_CLOSED;
        }
        if (!(cause instanceof CommandException || cause instanceof IOException)) {
            throw failure;
        }
        line.getErr().println("shortrace: " + PlainText.of(String.valueOf(cause.getMessage())));
        return cause instanceof CommandException known ? known.status() : ExitStatus.FAILURE;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"shortrace " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
