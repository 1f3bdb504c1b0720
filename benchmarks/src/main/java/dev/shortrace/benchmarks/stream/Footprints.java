package dev.shortrace.benchmarks.stream;

import static dev.shortrace.benchmarks.MarkdownTable.number;

import com.fasterxml.jackson.databind.JsonNode;
import dev.shortrace.benchmarks.MarkdownTable;
import dev.shortrace.benchmarks.Measured;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LongSummaryStatistics;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Prints what a job holds, a row for each minute: its checkpoints from a sample each second, and its memory. */
final class Footprints implements Callable<Void> {
    private static final Pattern HISTOGRAM_TOTAL = Pattern.compile("(?m)^Total\\s+\\d+\\s+(\\d+)");
    private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s+(\\d+) kB");

    private final Cluster cluster;
    private final String job;
    private final int minutes;

    Footprints(Cluster cluster, String job, int minutes) {
        this.cluster = cluster;
        this.job = job;
        this.minutes = minutes;
    }

    @Override
    public Void call() throws IOException, InterruptedException {
        MarkdownTable table = new MarkdownTable(
                "Checkpoints and the TaskManager's memory, in MB",
                "Minute",
                "Checkpoint, mean",
                "Checkpoint, largest",
                "Uploaded, mean",
                "Live heap",
                "Resident");
        long start = System.nanoTime();
        for (int minute = 0; minute < minutes; minute++) {
            LongSummaryStatistics whole = new LongSummaryStatistics();
            LongSummaryStatistics uploaded = new LongSummaryStatistics();
            // The last sample has to come before the trace ends and frees its state.
            for (int second = 1; second <= 55; second++) {
                TimeUnit.NANOSECONDS.sleep(start + TimeUnit.SECONDS.toNanos(minute * 60L + second) - System.nanoTime());
                JsonNode latest = cluster.checkpoints(job).at("/latest/completed");
                if (latest.isObject()) {
                    whole.accept(latest.required("state_size").asLong());
                    uploaded.accept(latest.required("checkpointed_size").asLong());
                }
            }
            table.row(
                    Integer.toString(minute + 1),
                    number(whole.getAverage() / 1e6, 0),
                    number(whole.getMax() / 1e6, 0),
                    number(uploaded.getAverage() / 1e6, 0),
                    number(liveHeap() / 1e6, 0),
                    resident());
        }
        return null;
    }

    /** The histogram follows a full collection, whose pause counts against the latency. */
    private long liveHeap() throws IOException, InterruptedException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        String pid = Long.toString(cluster.taskManagerPid());
        String output = Measured.run(Cluster.LIMIT, new ProcessBuilder(jcmd, pid, "GC.class_histogram"))
                .output();
        Matcher total = HISTOGRAM_TOTAL.matcher(output);
        if (!total.find()) {
            throw new IOException("jcmd gave no histogram:\n" + output);
        }
        return Long.parseLong(total.group(1));
    }

    private String resident() throws IOException {
        Path status = Path.of("/proc/" + cluster.taskManagerPid() + "/status");
        Matcher size = RESIDENT.matcher(Files.exists(status) ? Files.readString(status) : "");
        return size.find() ? number(Long.parseLong(size.group(1)) * 1024 / 1e6, 0) : "unknown";
    }
}
