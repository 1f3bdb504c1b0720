package dev.shortrace.dist;

import dev.shortrace.analysis.Report;
import dev.shortrace.cli.analysis.LocalAnalysis;
import dev.shortrace.cli.console.Outcome;
import dev.shortrace.cli.console.ProgressLine;
import dev.shortrace.cli.output.ReportWriter;
import dev.shortrace.connectors.kafka.TracePublisher;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.Settings;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;

/**
 * Trace files with new races all the way through, each far from its partner. A job that loses or repeats any stretch,
 * or forgets its state, reports something else than {@code analyze}.
 */
final class RacyTraces implements AutoCloseable {
    private static final int RACES = 200;

    private final List<Path> files = new ArrayList<>();
    private final List<Feed> feeds = new ArrayList<>();
    private final EventBatch batch = new EventBatch();
    private final long events;

    private static final class Feed {
        TraceReader reader;
        TracePublisher.Trace target;
        long sent;
    }

    RacyTraces(Path folder, int count, long events) throws IOException {
        this.events = events;
        for (int trace = 0; trace < count; trace++) {
            files.add(write(folder.resolve("trace-" + trace + ".std"), events, trace));
        }
    }

    /** Threads work under locks, and now and then one touches what another wrote, with no lock, some way back. */
    static Path write(Path file, long events, long seed) throws IOException {
        Random random = new Random(seed);
        long rounds = events / 4;
        long every = Math.max(1, rounds / RACES);
        try (Writer out = Files.newBufferedWriter(file)) {
            for (long round = 0; round < rounds; round++) {
                String thread = "T" + random.nextInt(8);
                int lock = random.nextInt(16);
                out.write(thread + "|acq(l" + lock + ")|1\n");
                out.write(thread + "|w(v" + lock + "." + random.nextInt(100) + ")|2\n");
                out.write(thread + "|rel(l" + lock + ")|3\n");
                long race = round / every;
                if (round % every == 0) {
                    out.write("Writer|w(racy" + race + ")|W" + race + "\n");
                } else if (round % every == every - 1) {
                    out.write("Reader|r(racy" + (race - 2) + ")|R" + race + "\n");
                } else {
                    out.write(thread + "|r(own" + thread + ")|4\n");
                }
            }
        }
        return file;
    }

    List<Path> files() {
        return files;
    }

    /** What {@code analyze} reports. */
    List<Report> expected(Settings settings) {
        List<Report> reports = new ArrayList<>();
        LocalAnalysis analysis = new LocalAnalysis(
                settings,
                new ReportWriter() {
                    @Override
                    public void write(Report report) {
                        reports.add(report);
                    }

                    @Override
                    public void flush() {}

                    @Override
                    public void close() {}
                },
                new Outcome(Set.of()),
                ProgressLine.hidden());
        files.forEach(file -> analysis.analyze(new TraceInput(file.toString(), null)));
        return reports;
    }

    /** Sends all traces, a batch of each in turn, up to the given percentage. At 100 it ends them. */
    void sendUpTo(int percent, TracePublisher publisher) throws IOException {
        while (feeds.size() < files.size()) {
            String id = files.get(feeds.size()).toString();
            Feed feed = new Feed();
            feed.reader = new TraceInput(id, null).open();
            feed.target = publisher.begin(id);
            feeds.add(feed);
        }
        for (boolean more = true; more; ) {
            more = false;
            for (Feed feed : feeds) {
                if (feed.sent < events * percent / 100 && feed.reader.read(batch)) {
                    feed.sent += batch.size();
                    feed.target.send(batch);
                    more = true;
                }
            }
        }
        if (percent == 100) {
            for (Feed feed : feeds) {
                feed.target.end(null);
            }
        }
        publisher.flush();
    }

    @Override
    public void close() throws IOException {
        for (Feed feed : feeds) {
            feed.reader.close();
        }
    }
}
