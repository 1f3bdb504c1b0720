package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.events.EventBatch;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** A detector under test, with its races. After each batch it checks the invariants of the state. */
final class Run {
    static final Pacing EAGER = new Pacing(true, Pacing.STANDARD.maxAge());

    final List<Race> races = new ArrayList<>();
    private final Settings settings;
    private final Pacing pacing;
    private BatchDetector detector;

    Run(Settings settings, Pacing pacing) {
        this.settings = settings;
        this.pacing = pacing;
        detector = new BatchDetector(settings, pacing);
    }

    Run(Settings settings) {
        this(settings, Pacing.STANDARD);
    }

    static Settings settings(Algorithm algorithm, long window) {
        return Settings.DEFAULT.withAlgorithm(algorithm).withWindow(window).withEveryEvent(true);
    }

    Run feed(String trace) {
        return feed(Event.parse(trace));
    }

    Run feedUnchecked(List<Event> events) {
        EventBatch batch = new EventBatch();
        for (Event event : events) {
            batch.add(event.thread(), event.op(), event.operand(), event.site());
        }
        detector.accept(batch, 0, finding -> races.add((Race) finding));
        return this;
    }

    Run feed(List<Event> events) {
        feedUnchecked(events);
        long counted = detector.state.footprint.bytes;
        try {
            detector.state.check();
        } catch (IOException e) {
            throw new AssertionError(e);
        }
        assertThat(counted).as("the footprint").isEqualTo(detector.state.footprint.bytes);
        assertThat(detector.stateBytes()).isLessThanOrEqualTo(settings.maxState());
        return this;
    }

    Run gap(long resumeIndex) {
        detector.gap(resumeIndex);
        return this;
    }

    byte[] save() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            detector.save(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    Run restore(byte[] saved) throws IOException {
        detector = BatchDetector.restore(settings, pacing, new ByteArrayInputStream(saved));
        return this;
    }

    /** Feeds the trace, with a save and a restore before the given event. */
    Run feedRestoringAt(List<Event> trace, int index) throws IOException {
        return feed(trace.subList(0, index)).restore(save()).feed(trace.subList(index, trace.size()));
    }

    List<Oracle.Pair> pairs() {
        return races.stream()
                .map(race -> new Oracle.Pair(race.first().index(), race.second().index()))
                .toList();
    }

    Summary summary() {
        return detector.summary();
    }

    State state() {
        return detector.state;
    }
}
