package dev.shortrace.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.agent.hooks.Kind;
import dev.shortrace.agent.instrument.LoadedClasses;
import dev.shortrace.agent.instrument.Scope;
import dev.shortrace.agent.instrument.Site.Use;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.instrument.TestSites;
import dev.shortrace.agent.sink.FileSink;
import dev.shortrace.agent.sink.Outbox;
import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Settings;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Gives the recorder events in an order that a test chooses, as the ring would, and analyses the trace that it writes. */
final class Recording {
    final Sites sites = new Sites();
    final TraceBuilder trace;
    final Translator translator;

    private final Path file;
    private final Outbox outbox;

    Recording(Path folder) throws IOException {
        file = folder.resolve("trace.srb");
        outbox = new Outbox(new FileSink(file), true);
        outbox.begin();
        trace = new TraceBuilder(outbox, sites, 0, true, null);
        translator = new Translator(trace, sites, new LoadedClasses(Scope.of(List.of())), null);
    }

    int site(String method) {
        return TestSites.add(sites, method, "", Use.PLAIN, false);
    }

    void add(Thread thread, Kind kind, Object target, int site, long argument) {
        translator.accept(kind, thread, target, System.identityHashCode(target), site, argument);
    }

    void add(Thread thread, Kind kind, Object target) {
        add(thread, kind, target, Sites.NONE, 0);
    }

    void read(Thread thread, Object object, String field) {
        add(thread, Kind.READ, object, site("read"), sites.field("com/acme/Shop", field, false));
    }

    void write(Thread thread, Object object, String field) {
        add(thread, Kind.WRITE, object, site("write"), sites.field("com/acme/Shop", field, false));
    }

    /** A critical section of traced code. */
    void locked(Thread thread, Object lock, Runnable body) {
        add(thread, Kind.LOCK, lock, site("lock"), 0);
        body.run();
        add(thread, Kind.UNLOCK, lock);
    }

    /** Ends the trace. The analysis is strict, so ill-formed locking fails the test. */
    List<Race> races() throws IOException {
        return findings().stream()
                .filter(Race.class::isInstance)
                .map(Race.class::cast)
                .toList();
    }

    /** As {@link #races}, with the findings of every kind. */
    List<Finding> findings() throws IOException {
        trace.flush();
        outbox.end(false);
        assertThat(outbox.awaitEnd(Duration.ofMinutes(1))).isTrue();
        Settings settings = Settings.DEFAULT
                .withAlgorithm(Algorithm.SYNCP)
                .withEveryEvent(true)
                .withStrict(true);
        TraceAnalysis analysis = new TraceAnalysis("test", settings);
        List<Finding> findings = new ArrayList<>();
        try (TraceReader reader = new TraceInput(file.toString(), null).open()) {
            for (EventBatch batch = new EventBatch(); reader.read(batch); ) {
                analysis.accept(batch, report -> report.asFinding().ifPresent(findings::add));
            }
        }
        return findings;
    }
}
