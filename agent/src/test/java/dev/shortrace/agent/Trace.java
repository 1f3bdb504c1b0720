package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A trace file that the agent wrote. Every analysis is strict, so ill-formed locking fails the test. */
record Trace(Path file) {
    record Verdict(List<Finding> findings, Summary totals) {
        List<Race> races() {
            return all(Race.class);
        }

        <F extends Finding> List<F> all(Class<F> kind) {
            return findings.stream().filter(kind::isInstance).map(kind::cast).toList();
        }
    }

    Verdict analyze(Algorithm algorithm) {
        Settings settings =
                Settings.DEFAULT.withAlgorithm(algorithm).withEveryEvent(true).withStrict(true);
        TraceAnalysis analysis = new TraceAnalysis("test", settings);
        List<Finding> findings = new ArrayList<>();
        forEachBatch(
                batch -> analysis.accept(batch, report -> report.asFinding().ifPresent(findings::add)));
        return new Verdict(findings, analysis.finish(null).totals());
    }

    List<Race> races(Algorithm algorithm) {
        return analyze(algorithm).races();
    }

    /** No detector finds a race, a deadlock or a suspect. */
    void assertSilent() {
        for (Algorithm algorithm : Algorithm.values()) {
            assertThat(analyze(algorithm).findings().stream().limit(5))
                    .as("%s", algorithm)
                    .isEmpty();
        }
    }

    /** The names of the threads that were started, by the index of their fork. */
    NavigableMap<Long, String> forks() {
        NavigableMap<Long, String> forks = new TreeMap<>();
        forEachBatch(batch -> {
            for (int i = 0; i < batch.size(); i++) {
                if (batch.opCode(i) == Op.FORK.code()) {
                    forks.put(batch.firstIndex() + i, batch.names().text(batch.operand(i)));
                }
            }
        });
        return forks;
    }

    /** The latest value of each note. */
    Map<String, String> notes() {
        Map<String, String> notes = new TreeMap<>();
        forEachBatch(batch -> {
            for (int i = 0; i < batch.size(); i++) {
                if (batch.opCode(i) == Actions.NOTE) {
                    notes.put(
                            batch.names().text(batch.operand(i)), batch.names().text(batch.site(i)));
                }
            }
        });
        return notes;
    }

    void forEachBatch(Consumer<EventBatch> action) {
        try (TraceReader reader = new TraceInput(file.toString(), null).open()) {
            EventBatch batch = new EventBatch();
            while (reader.read(batch)) {
                action.accept(batch);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
