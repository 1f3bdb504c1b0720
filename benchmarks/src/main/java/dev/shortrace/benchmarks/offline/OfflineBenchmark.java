package dev.shortrace.benchmarks.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code benchmarks/run analyze}. */
@Command(name = "analyze", description = "Speed against RAPID, flat memory, the effect of the window, and inner loops.")
public final class OfflineBenchmark implements Callable<Integer> {
    enum Part {
        SPEED,
        PEER_SYNCP,
        MEMORY,
        WINDOWS,
        JMH
    }

    @Option(names = "--peer", paramLabel = "CLASSPATH", description = "RAPID's classes and libraries.")
    private @Nullable String peer;

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Of ${COMPLETION-CANDIDATES}.")
    private List<Part> parts = List.of(Part.values());

    @Option(names = "--recording", paramLabel = "FILE", description = "Only compare the speed on this .srb file.")
    private @Nullable Path recording;

    @Option(names = "--runs", description = "Runs of each speed comparison. Default: 5.")
    private int runs = 5;

    @Option(names = "--work", paramLabel = "DIR", description = "For traces (3 GB) and the plot.")
    private Path work = Bench.CHECKOUT.resolve("benchmarks/target/work");

    @Override
    public Integer call() throws IOException, InterruptedException, RunnerException {
        Bench bench = new Bench(work);
        System.out.println(
                "Java " + Runtime.version() + ", " + Runtime.getRuntime().availableProcessors() + " cores");
        if (recording != null) {
            new SpeedComparison(bench, peer, runs).runOn(recording);
            return 0;
        }
        if (parts.contains(Part.SPEED) || parts.contains(Part.PEER_SYNCP)) {
            new SpeedComparison(bench, peer, runs).run(parts.contains(Part.PEER_SYNCP));
        }
        if (parts.contains(Part.MEMORY)) {
            new EndlessStream(bench).run();
        }
        if (parts.contains(Part.WINDOWS)) {
            new WindowExperiment(bench).run();
        }
        if (parts.contains(Part.JMH)) {
            new Runner(new OptionsBuilder().include("benchmarks.micro").build()).run();
        }
        return 0;
    }
}
