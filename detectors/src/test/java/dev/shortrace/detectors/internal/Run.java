package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.Suspect;
import dev.shortrace.detectors.internal.collection.Pacing;
import dev.shortrace.detectors.internal.collection.State;
import dev.shortrace.events.EventBatch;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** A detector under test, with its findings. After each batch it checks the invariants of the state. */
final class Run {
    static final Pacing EAGER = new Pacing(true, Pacing.STANDARD.maxAge());

    final List<Race> races = new ArrayList<>();
    final List<Suspect> suspects = new ArrayList<>();
    final List<Deadlock> deadlocks = new ArrayList<>();
    final List<Finding> findings = new ArrayList<>();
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
            batch.add(event.thread(), event.action(), event.operand(), event.site());
        }
        detector.accept(batch, 0, this::take);
        return this;
    }

    Run finish() {
        detector.finish(this::take);
        return this;
    }

    private void take(Finding finding) {
        findings.add(finding);
        if (finding instanceof Race race) {
            races.add(race);
        } else if (finding instanceof Suspect suspect) {
            suspects.add(suspect);
        } else {
            deadlocks.add((Deadlock) finding);
        }
    }

    Run feed(List<Event> events) {
        feedUnchecked(events);
        long counted = footprint();
        try {
            detector.full.state.check();
            if (detector.own != null) {
                detector.own.state.check();
            }
        } catch (IOException e) {
            throw new AssertionError(e);
        }
        assertThat(counted).as("the footprint").isEqualTo(footprint());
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
        return detector.full.state;
    }

    private long footprint() {
        return detector.full.state.footprint.bytes + (detector.own == null ? 0 : detector.own.state.footprint.bytes);
    }
}
