package dev.shortrace.cli.command;

import dev.shortrace.analysis.options.DetectorOptions;
import dev.shortrace.cli.agent.LiveAnalysis;
import dev.shortrace.cli.agent.SuspectFile;
import dev.shortrace.cli.agent.WatchedProgram;
import dev.shortrace.cli.analysis.LocalAnalysis;
import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import dev.shortrace.cli.console.Outcome;
import dev.shortrace.cli.console.ProgressLine;
import dev.shortrace.cli.embedded.Teardown;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.cli.output.ReportWriters;
import dev.shortrace.connectors.wire.Spool;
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
        description =
                "Runs a Java program under the agent, and prints its findings as they happen. Exits with 66 if there are races, "
                        + "and otherwise with the program's status.",
        showEndOfOptionsDelimiterInUsageHelp = true,
        footerHeading = "%nExamples:%n",
        footer = {
            "  shortrace run -- java -jar service.jar",
            "  shortrace run --confirm -- java -cp classes com.acme.Main",
            "  shortrace run --include com.acme -- mvn test"
        })
public final class RunCommand implements Callable<Integer> {
    @Parameters(arity = "1..*", paramLabel = "COMMAND", description = "java and its arguments, or what starts it.")
    private List<String> command = new ArrayList<>();

    @Mixin
    private AgentOptions agent;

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
        List<String> options = agent.spelled();
        Outcome outcome = output.outcome();
        CountDownLatch reported = new CountDownLatch(1);
        try (Teardown teardown = new Teardown()) {
            Path folder = teardown.temporaryFolder();
            Spool spool = new Spool(folder.resolve("traces"));
            options.add("spool=" + spool.folder().toAbsolutePath());
            List<ReportWriter> writers = new ArrayList<>();
            if (agent.confirms()) {
                Path suspects = folder.resolve("suspects.jsonl").toAbsolutePath();
                writers.add(suspectFile(suspects));
                options.add("confirm=" + suspects);
            }
            writers.add(output.openBesideProgram(folder));
            try (ReportWriter writer = new ReportWriters(writers)) {
                LiveAnalysis analysis = new LiveAnalysis(
                        spool,
                        new LocalAnalysis(settings, writer, outcome, ProgressLine.hidden()),
                        keep == null ? null : keptFolder(keep));
                WatchedProgram program = WatchedProgram.start(new ProcessBuilder(command).inheritIO(), options);
                // Ctrl-C is how a service ends, so its report is still finished.
                teardown.start(() -> () -> {
                    program.stop();
                    reported.await();
                });
                int jvms = analysis.follow(program);
                if (outcome.isFailing()) {
                    teardown.afterSignalExitWith(ExitStatus.RACES);
                    return ExitStatus.RACES;
                }
                return status(jvms, program.waitFor(), outcome);
            } finally {
                reported.countDown();
            }
        }
    }

    private int status(int jvms, int programStatus, Outcome outcome) {
        if (jvms == 0) {
            throw new CommandException(
                    programStatus == ExitStatus.OK ? ExitStatus.BAD_INPUT : programStatus,
                    "the command ran no JVM under the agent"
                            + (agent.recordsBuildTools()
                                    ? ""
                                    : ". If the code runs inside Maven or Gradle itself, add --build-tools"));
        }
        return programStatus == ExitStatus.OK ? outcome.status() : programStatus;
    }

    private SuspectFile suspectFile(Path file) {
        try {
            return new SuspectFile(file, agent.confirmFrom());
        } catch (IOException e) {
            throw new CommandException(ExitStatus.BAD_INPUT, String.valueOf(e.getMessage()));
        }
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
}
