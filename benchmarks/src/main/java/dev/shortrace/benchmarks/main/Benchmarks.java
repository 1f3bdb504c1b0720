package dev.shortrace.benchmarks.main;

import dev.shortrace.benchmarks.agent.AgentBenchmark;
import dev.shortrace.benchmarks.bugs.BugsBenchmark;
import dev.shortrace.benchmarks.chaos.ChaosBenchmark;
import dev.shortrace.benchmarks.offline.OfflineBenchmark;
import dev.shortrace.benchmarks.service.ServiceBenchmark;
import dev.shortrace.benchmarks.stream.SoakBenchmark;
import dev.shortrace.benchmarks.stream.ThroughputBenchmark;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** {@code benchmarks/run}. */
@Command(
        name = "benchmarks/run",
        description = "Measures shortrace. Each command prints Markdown tables.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        subcommands = {
            OfflineBenchmark.class,
            ThroughputBenchmark.class,
            SoakBenchmark.class,
            ChaosBenchmark.class,
            AgentBenchmark.class,
            ServiceBenchmark.class,
            BugsBenchmark.class
        })
public final class Benchmarks {
    private Benchmarks() {}

    public static void main(String[] args) {
        System.exit(new CommandLine(new Benchmarks())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }
}
