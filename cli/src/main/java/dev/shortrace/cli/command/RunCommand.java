package dev.shortrace.cli.command;

import dev.shortrace.analysis.options.DetectorOptions;
import dev.shortrace.cli.agent.NamedReports;
import dev.shortrace.cli.agent.WatchedProgram;
import dev.shortrace.cli.analysis.LocalAnalysis;
import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import dev.shortrace.cli.embedded.Teardown;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code shortrace run}. */
@Command(
        name = "run",
        description = "Runs a Java program under the agent, then prints its races. Exits with 66 if there are any, "
                + "and otherwise with the program's status.",
        showEndOfOptionsDelimiterInUsageHelp = true,
        footerHeading = "%nExamples:%n",
        footer = {
            "  shortrace run -- java -jar service.jar",
            "  shortrace run --include com.acme --stacks 8 -- java -cp classes com.acme.Main",
            "  shortrace run --include com.acme -- mvn test"
        })
public final class RunCommand implements Callable<Integer> {
    @Parameters(arity = "1..*", paramLabel = "COMMAND", description = "java and its arguments, or what starts it.")
    private List<String> command = new ArrayList<>();

    @Option(
            names = "--include",
            paramLabel = "PACKAGE",
            split = ",",
            description = "Trace data only here. Default: all but the JDK and well-known test and logging libraries.")
    private List<String> include = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "PACKAGE", split = ",", description = "Do not trace data here.")
    private List<String> exclude = new ArrayList<>();

    @Option(names = "--stacks", paramLabel = "N", description = "Record up to N callers of each access. It is slow.")
    private int stacks;

    @Option(names = "--burst", paramLabel = "SHARE", description = "Record this share of the time, as 10%%.")
    private @Nullable String burst;

    @Option(names = "--keep-traces", paramLabel = "DIR", description = "Keep the trace files in a new folder in DIR.")
    private @Nullable Path keep;

    @Mixin
    private DetectorOptions detector;

    @Mixin
    private SuppressionOptions suppressions;

    @Mixin
    private OutputOptions output;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Settings settings = detector.settings().withSuppressions(suppressions.load());
        CountDownLatch reported = new CountDownLatch(1);
        try (Teardown teardown = new Teardown()) {
            try (NamedReports writer = new NamedReports(output.open(), "run")) {
                Path folder = keep == null ? teardown.temporaryFolder() : keptFolder(keep);
                WatchedProgram program =
                        WatchedProgram.start(new ProcessBuilder(command).inheritIO(), folder, agentOptions());
                // Ctrl-C is how a service ends, so its races are still printed.
                teardown.start(() -> () -> {
                    program.stop();
                    reported.await();
                });
                return report(program.waitFor(), program.traces(), settings, writer);
            } finally {
                reported.countDown();
            }
        }
    }

    private int report(int status, List<TraceInput> traces, Settings settings, NamedReports writer) {
        if (traces.isEmpty()) {
            throw new CommandException(
                    status == ExitStatus.OK ? ExitStatus.BAD_INPUT : status, "the command ran no JVM under the agent");
        }
        LocalAnalysis analysis = new LocalAnalysis(settings, writer);
        traces.forEach(analysis::analyze);
        if (writer.sawRaces()) {
            if (include.isEmpty() && exclude.isEmpty()) {
                System.err.println("shortrace: libraries were traced too; --include PACKAGE keeps to your own code");
            }
            return ExitStatus.RACES;
        }
        return status == ExitStatus.OK ? analysis.status() : status;
    }

    private static Path keptFolder(Path parent) {
        try {
            Path folder = Files.createTempDirectory(Files.createDirectories(parent), "run-");
            System.err.println("shortrace: traces go to " + folder);
            return folder;
        } catch (IOException e) {
            throw new CommandException(ExitStatus.BAD_INPUT, "--keep-traces: cannot make a folder in " + parent);
        }
    }

    private List<String> agentOptions() {
        List<String> options = new ArrayList<>(List.of("stacks=" + stacks));
        include.forEach(name -> options.add("include=" + name));
        exclude.forEach(name -> options.add("exclude=" + name));
        if (burst != null) {
            options.add("burst=" + burst);
        }
        return options;
    }
}
