package dev.shortrace.detectors.internal.deadlocks;

import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Witness;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.orderings.Ordering;
import dev.shortrace.detectors.internal.reporting.FindingBuilder;
import dev.shortrace.detectors.internal.reporting.Fingerprints;
import dev.shortrace.detectors.internal.reporting.JavaNames;
import dev.shortrace.detectors.internal.reporting.KeyCounts;
import dev.shortrace.detectors.internal.reporting.Reporting;
import dev.shortrace.detectors.internal.reporting.Signature;
import dev.shortrace.detectors.internal.reporting.SuppressionRules;
import dev.shortrace.detectors.internal.reporting.Tally;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides what becomes of the deadlocks that one attempt ends: each is suppressed, counted, or counted and reported. One
 * of the own trace is a suspect, unless the full trace has already proved it.
 */
final class DeadlockReporter {
    private final SyncState state;
    private final LockGraph graph;
    private final Attempts attempts;
    private final Ordering ordering;
    private final Reporting reporting;
    private final Tally tally;

    /** The keys that have been counted for the present attempt. */
    private final LongArrayList keys = new LongArrayList();

    private boolean undecided;

    DeadlockReporter(SyncState state, LockGraph graph, Ordering ordering, Reporting reporting) {
        this.state = state;
        this.graph = graph;
        this.ordering = ordering;
        this.reporting = reporting;
        attempts = graph.attempts;
        tally = reporting.tally;
    }

    /** Deals with a cycle that has just been judged a deadlock. */
    void report(Cycle cycle) {
        List<Signature> waits = new ArrayList<>();
        int pattern = SuppressionRules.NO_PATTERN;
        for (int i = 0; i < cycle.size(); i++) {
            int heldSite = state.sections.site(cycle.heldSection(i));
            int site = attempts.site(cycle.attempt(i));
            int lock = graph.wantedLock(cycle.edge(i));
            waits.add(reporting.fingerprints.ofWait(heldSite, site, lock));
            pattern = Math.min(
                    pattern, reporting.filter.deadlockPattern(graph.heldLock(cycle.edge(i)), heldSite, lock, site));
        }
        Signature signature = Fingerprints.ofCycle(waits);
        boolean proved = !reporting.own && !mayLackLocks(cycle);
        if (keys.contains(signature.key())
                || reporting.rules.suppress(pattern, signature, proved, index(cycle.attempt(0)))
                || (!proved && tally.deadlocks.contains(signature))) {
            return;
        }
        KeyCounts counts = proved ? tally.deadlocks : tally.suspects;
        counts.events += keys.isEmpty() ? 1 : 0;
        keys.add(signature.key());
        if (proved) {
            tally.suspects.remove(signature.key());
        }
        if (counts.add(signature) || reporting.everyEvent) {
            reporting.found.add(describe(cycle, signature, proved));
        }
    }

    /** Notes that the present attempt might end a deadlock, had no history been forgotten. */
    void noteUndecided() {
        undecided = true;
    }

    void endAttempt() {
        reporting.losses.undecidedAttempts += undecided && keys.isEmpty() ? 1 : 0;
        undecided = false;
        keys.clear();
    }

    /** The first release's agent, which wrote no marks, showed a tryLock as a lock and left out some outer locks. */
    private boolean mayLackLocks(Cycle cycle) {
        return !tally.marked
                && JavaNames.areOfAgent(
                        state.threads.name(threadOf(cycle.attempt(0))),
                        state.locks.name(graph.wantedLock(cycle.edge(0))));
    }

    private Deadlock describe(Cycle cycle, Signature signature, boolean proved) {
        FindingBuilder builder = reporting.builder;
        List<Deadlock.Wait> waits = new ArrayList<>();
        for (int i = cycle.size() - 1; i >= 0; i--) {
            int attempt = cycle.attempt(i);
            Section held = builder.section(threadOf(attempt), cycle.heldSection(i));
            waits.add(builder.attempt(index(attempt), graph.wantedLock(cycle.edge(i)), attempts.site(attempt), held));
        }
        Witness witness =
                proved ? reporting.witnesses.ofDeadlock(ordering.ideal, ordering.horizon(cycle.firstTime())) : null;
        return FindingBuilder.deadlock(waits, signature, proved, false, witness);
    }

    private int threadOf(int attempt) {
        return state.threadAt(attempts.slot(attempt), attempts.time(attempt));
    }

    private long index(int attempt) {
        return state.timeline.index(attempts.time(attempt));
    }
}
