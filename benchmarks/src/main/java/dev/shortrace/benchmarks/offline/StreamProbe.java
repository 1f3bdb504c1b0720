package dev.shortrace.benchmarks.offline;

import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.analysis.options.DetectorOptions;
import dev.shortrace.benchmarks.MarkdownTable;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.ThreadMXBean;
import picocli.CommandLine;

/**
 * Analyses standard input on one thread. At every 10M events it prints the processor time for each of the last 5M,
 * parsing included, in nanoseconds, and the heap in use after a full collection, in MB.
 */
public final class StreamProbe {
    private static final long STRETCH = 5_000_000;

    private StreamProbe() {}

    public static void main(String[] args) throws IOException {
        TraceAnalysis analysis = new TraceAnalysis(
                "-", CommandLine.populateCommand(new DetectorOptions(), args).settings());
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        EventBatch batch = new EventBatch();
        long stretches = 0;
        long since = threads.getCurrentThreadCpuTime();
        try (TraceReader reader = TraceInput.read(System.in, null)) {
            while (reader.read(batch)) {
                analysis.accept(batch, report -> {});
                if (analysis.nextIndex() / STRETCH > stretches) {
                    double nanos = (double) (threads.getCurrentThreadCpuTime() - since) / STRETCH;
                    if (++stretches % 2 == 0) {
                        memory.gc();
                        double megabytes = memory.getHeapMemoryUsage().getUsed() / 1e6;
                        System.out.println(MarkdownTable.number(nanos, 0) + " " + MarkdownTable.number(megabytes, 1));
                    }
                    since = threads.getCurrentThreadCpuTime();
                }
            }
        }
    }
}
