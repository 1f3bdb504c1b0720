package dev.shortrace.agent;

import dev.shortrace.agent.confirm.Confirmation;
import dev.shortrace.agent.coverage.CoverageNotes;
import dev.shortrace.agent.feed.FindingFeed;
import dev.shortrace.agent.hang.DeadlockWatch;
import dev.shortrace.agent.hooks.Order;
import dev.shortrace.agent.hooks.Ring;
import dev.shortrace.agent.hooks.Sampling;
import dev.shortrace.agent.hooks.Threads;
import dev.shortrace.agent.hooks.WatchedLocks;
import dev.shortrace.agent.instrument.ClassCensus;
import dev.shortrace.agent.instrument.HookWarmUp;
import dev.shortrace.agent.instrument.LoadedClasses;
import dev.shortrace.agent.instrument.OwnCode;
import dev.shortrace.agent.instrument.Scope;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.instrument.Transformer;
import dev.shortrace.agent.kafka.ClientIsolation;
import dev.shortrace.agent.record.Bursts;
import dev.shortrace.agent.record.NativeSockets;
import dev.shortrace.agent.record.Notes;
import dev.shortrace.agent.record.Recorder;
import dev.shortrace.agent.sink.FileSink;
import dev.shortrace.agent.sink.KafkaSink;
import dev.shortrace.agent.sink.Outbox;
import dev.shortrace.agent.sink.Sink;
import dev.shortrace.agent.sink.SpoolSink;
import dev.shortrace.agent.support.AgentThread;
import dev.shortrace.agent.support.Log;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One run of the agent. As a thread, it looks for classes that were missed and says what has been lost. */
final class Session extends AgentThread {
    private static final int RING_SLOTS = 1 << 18;

    /** A slot that holds a call stack takes about a kilobyte. */
    private static final int RING_SLOTS_WITH_STACKS = 1 << 15;

    private static final long PAUSE_MILLIS = 200;
    private static final long PAUSES_BETWEEN_REPORTS = 60_000 / PAUSE_MILLIS;
    private static final long PAUSES_PER_SAMPLING_PERIOD = 10_000 / PAUSE_MILLIS;

    private final Options options;
    private final Transformer transformer;
    private final Outbox outbox;
    private final OwnCode ownCode;
    private final @Nullable Confirmation confirmation;
    private final Recorder recorder;
    private final CoverageNotes coverage;
    private final DeadlockWatch deadlocks;
    private String losses = "";

    Session(Options options, Instrumentation instrumentation) throws IOException {
        super("housekeeper");
        this.options = options;
        Threads.setAgentLoader(Session.class.getClassLoader());
        Ring.create(
                options.stacks() > 0 ? RING_SLOTS_WITH_STACKS : RING_SLOTS, options.lossless(), options.stacks() > 0);
        Sites sites = new Sites();
        Bursts bursts = new Bursts(options.share(), options.burstLength().toNanos());
        ownCode = ownCode(options);
        Scope scope = new Scope(
                options.include(),
                options.exclude(),
                ownCode,
                options.allSync(),
                options.confirm() != null,
                options.samples());
        LoadedClasses classes = new LoadedClasses(scope);
        ClassCensus census = new ClassCensus(scope, options.include());
        coverage = new CoverageNotes(census);
        if (!options.allSync()) {
            WatchedLocks.watchOnlyOwn();
        }
        outbox = new Outbox(sink(options, instrumentation), options.lossless());
        Options.Confirm confirm = options.confirm();
        confirmation = confirm == null ? null : new Confirmation(sites, confirm.budget(), confirm.longestHold());
        recorder = new Recorder(outbox, sites, classes, bursts, options.stacks(), confirmation);
        transformer = new Transformer(instrumentation, classes, census, sites, !bursts.isContinuous(), Log::warnOnce);
        deadlocks = new DeadlockWatch(instrumentation, recorder.textEvents(), census::loadedClasses);
    }

    void begin() throws IOException {
        recorder.notes().add("own", ownCode::packages);
        recorder.notes().add("ownFrom", ownCode::reason);
        recorder.notes().add("sync", () -> options.allSync() ? "all" : "own");
        recorder.notes().add("sharedData", recorder::sharedData);
        if (options.share() < 1 || !options.lossless()) {
            HookWarmUp.run();
        }
        transformer.install();
        addNotes(recorder.notes());
        outbox.begin();
        if (confirmation != null) {
            followSuspects(Objects.requireNonNull(options.confirm()), confirmation);
        }
        Order.setPorts(new NativeSockets());
        Order.setAtExit(this::finish);
        start();
        deadlocks.start();
        recorder.begin();
    }

    @Override
    public void run() {
        for (long pauses = 1; ; pauses++) {
            Thread.interrupted();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
            if (transformer.mayHaveMissed()) {
                transformer.catchUp();
            }
            recorder.notes().sendDue(recorder.textEvents(), System.nanoTime());
            if (pauses % PAUSES_PER_SAMPLING_PERIOD == 0) {
                Sampling.beginPeriod();
            }
            if (pauses % PAUSES_BETWEEN_REPORTS == 0) {
                reportLosses();
            }
        }
    }

    private void addNotes(Notes notes) {
        coverage.addTo(notes);
        deadlocks.addTo(notes);
        BigDecimal percent = new BigDecimal(options.share() * 100, MathContext.DECIMAL32);
        notes.add("burst", () -> percent.stripTrailingZeros().toPlainString() + "%");
        notes.addCounter("sampledSites", Sampling::sampledSites);
        notes.addCounter("destinationStalls", outbox::stalls);
        notes.addCounter("droppedEvents", outbox::dropped);
        notes.addCounter("bufferOverflows", recorder::overflows);
        notes.addCounter("objectTableResets", recorder::resets);
        notes.addCounter("droppedGroups", recorder.textEvents()::dropped);
    }

    private void finish() {
        deadlocks.finish();
        coverage.finish();
        recorder.finish();
        if (!outbox.awaitEnd(Duration.ofSeconds(options.lossless() ? 60 : 5))) {
            Log.warnOnce("gave up waiting for the end of the trace to be delivered");
        }
        reportLosses();
    }

    private synchronized void reportLosses() {
        // An overflow only cuts a burst in two, which costs next to nothing.
        long overflows = options.share() < 1 ? 0 : recorder.overflows();
        String now = "gaps so far: " + outbox.stalls() + " for a slow or absent destination (" + outbox.dropped()
                + " recorded events dropped), " + recorder.overflows() + " for a full buffer, " + recorder.resets()
                + " for too many objects";
        if (outbox.stalls() + outbox.dropped() + overflows + recorder.resets() > 0 && !now.equals(losses)) {
            losses = now;
            Log.warn(now);
        }
    }

    private void followSuspects(Options.Confirm confirm, Confirmation listener) {
        Path report = confirm.report();
        FindingFeed feed = report == null
                ? FindingFeed.ofTopic(options.kafka(), confirm.topic(), options.service(), listener)
                : FindingFeed.ofFile(report, listener);
        Notes notes = recorder.notes();
        notes.add("holds", () -> listener.counts().holds());
        notes.addCounter("heldMillis", () -> listener.counts().heldMillis());
        notes.addCounter("holdsOverBudget", () -> listener.counts().overBudget());
        notes.addCounter("sitesConfirmed", () -> listener.counts().confirmed());
        notes.addCounter("sitesGivenUp", () -> listener.counts().givenUp());
        notes.addCounter("suspectsDropped", () -> listener.counts().dropped());
        notes.addCounter("unreadableReports", feed::unreadableRecords);
        feed.start();
    }

    private static OwnCode ownCode(Options options) {
        if (!options.own().isEmpty()) {
            return OwnCode.named(options.own(), "own");
        }
        return options.include().isEmpty()
                ? OwnCode.detected(System.getProperty("sun.java.command", ""))
                : OwnCode.named(options.include(), "include");
    }

    private static Sink sink(Options options, Instrumentation instrumentation) throws IOException {
        Path spool = options.spool();
        if (spool != null) {
            return new SpoolSink(spool);
        }
        Path file = options.file();
        if (file != null) {
            return new FileSink(file);
        }
        String run = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString().replaceAll("[-:]", "") + "-"
                + HexFormat.of()
                        .toHexDigits(new SplittableRandom().nextInt()
                                ^ (int) ProcessHandle.current().pid());
        String trace = options.service() + "/" + run;
        Log.warn("publishing trace " + trace + " to " + options.topic());
        ClientIsolation.install(instrumentation);
        return new KafkaSink(options.kafka(), options.topic(), trace, options.lossless());
    }
}
