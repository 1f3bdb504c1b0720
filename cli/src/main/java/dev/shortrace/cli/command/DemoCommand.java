package dev.shortrace.cli.command;

import dev.shortrace.analysis.options.DetectorOptions;
import dev.shortrace.cli.agent.WatchedProgram;
import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import dev.shortrace.cli.embedded.Teardown;
import dev.shortrace.cli.output.RenamedTrace;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.cli.stream.Replay;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.Settings;
import dev.shortrace.example.Cue;
import dev.shortrace.example.ShopDay;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code shortrace demo}. */
@Command(
        name = "demo",
        description = "Runs a small racy service under the agent, through embedded Kafka and Flink, and prints its "
                + "races. With --detector hb, one of them is missed.")
public final class DemoCommand implements Callable<Integer> {
    @Mixin
    private DetectorOptions detector;

    @Mixin
    private OutputOptions output;

    @Override
    public Integer call() throws IOException, InterruptedException, URISyntaxException {
        Settings settings = detector.settings();
        try (Teardown teardown = new Teardown();
                ReportWriter writer = new RenamedTrace(output.open(false), "ticket-shop/demo")) {
            System.err.println("Running a ticket shop under the agent, and sending its trace through Kafka and Flink.");
            Path trace = teardown.temporaryFolder().resolve("shop.srb");
            WatchedProgram shop =
                    WatchedProgram.start(shop(), List.of("exclude=" + Cue.class.getName(), "file=" + trace));
            teardown.start(() -> shop::stop);
            int status = shop.waitFor();
            if (status != ExitStatus.OK) {
                throw new CommandException(ExitStatus.FAILURE, "the example ended with status " + status);
            }
            status = Replay.run(
                    List.of(new TraceInput(trace.toString(), null)), settings, null, writer, output.outcome());
            return status == ExitStatus.RACES ? ExitStatus.OK : status;
        }
    }

    private static ProcessBuilder shop() throws URISyntaxException {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        Path classes = Path.of(ShopDay.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        return new ProcessBuilder(
                        java.toString(), "-XX:TieredStopAtLevel=1", "-cp", classes.toString(), ShopDay.class.getName())
                .redirectOutput(Redirect.DISCARD)
                .redirectError(Redirect.INHERIT);
    }
}
