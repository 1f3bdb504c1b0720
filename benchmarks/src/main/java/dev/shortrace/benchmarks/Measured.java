package dev.shortrace.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * One whole process, timed from outside.
 *
 * @param peakBytes the highest resident memory seen in samples 50 ms apart; 0 where there is no {@code /proc}
 * @param output standard output and error together
 */
public record Measured(double seconds, long peakBytes, int status, String output) {
    /** The status of a process that was stopped at its time limit. */
    public static final int TIMED_OUT = -1;

    private static final long SAMPLE_MILLIS = 50;

    /** Runs a pipeline to its end, and measures its last process. */
    public static Measured run(Duration limit, ProcessBuilder... pipeline) throws IOException, InterruptedException {
        Path log = Files.createTempFile("shortrace-benchmark", ".log");
        pipeline[pipeline.length - 1].redirectErrorStream(true).redirectOutput(log.toFile());
        long start = System.nanoTime();
        List<Process> processes = ProcessBuilder.startPipeline(List.of(pipeline));
        try {
            Process process = processes.get(processes.size() - 1);
            long peak = 0;
            while (!process.waitFor(SAMPLE_MILLIS, TimeUnit.MILLISECONDS)) {
                peak = Math.max(peak, residentPeak(process));
                if (System.nanoTime() - start > limit.toNanos()) {
                    return new Measured((double) limit.toSeconds(), peak, TIMED_OUT, "");
                }
            }
            return new Measured((System.nanoTime() - start) / 1e9, peak, process.exitValue(), Files.readString(log));
        } finally {
            processes.forEach(process -> process.descendants().forEach(ProcessHandle::destroyForcibly));
            processes.forEach(Process::destroyForcibly);
            Files.delete(log);
        }
    }

    /** The run with the median time. */
    public static Measured median(List<Measured> runs) {
        List<Measured> sorted = new ArrayList<>(runs);
        sorted.sort(Comparator.comparingDouble(Measured::seconds));
        return sorted.get(sorted.size() / 2);
    }

    public String megabytes() {
        return MarkdownTable.number(peakBytes / 1e6, 0) + " MB";
    }

    private static long residentPeak(Process process) {
        try {
            return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                    .filter(line -> line.startsWith("VmHWM:"))
                    .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException gone) {
            return 0;
        }
    }
}
