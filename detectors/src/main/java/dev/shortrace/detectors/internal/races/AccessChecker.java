package dev.shortrace.detectors.internal.races;

import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.clocks.Threads;
import dev.shortrace.detectors.internal.orderings.Ordering;
import dev.shortrace.detectors.internal.reporting.Losses;
import dev.shortrace.detectors.internal.reporting.Reporting;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.detectors.internal.storage.Timeline;

/** Takes in reads and writes: checks each against the window, and records it for those to come. */
public final class AccessChecker {
    private final SyncState state;
    private final Accesses accesses;
    private final Variables variables;
    private final Threads threads;
    private final Ordering ordering;
    private final PartnerSearch search;
    private final RaceReporter reporter;
    private final PairJudge judge;
    private final Losses losses;
    private final Timeline timeline;

    public AccessChecker(SyncState state, AccessHistory history, Ordering ordering, Reporting reporting) {
        this.state = state;
        this.ordering = ordering;
        losses = reporting.losses;
        timeline = state.timeline;
        accesses = history.accesses;
        variables = history.variables;
        threads = state.threads;
        judge = new PairJudge(accesses, state.sites, ordering, reporting.own);
        search = new PartnerSearch(state, history, judge, reporting.filter);
        reporter = new RaceReporter(state, history, ordering, reporting, judge, search);
    }

    /** Takes in an access of the kind that {@code list} names. */
    public void access(int thread, int list, int variable, int site) {
        if (variables.last(variable, Variables.WRITES) != Table.NONE
                || (list == Variables.WRITES && variables.last(variable, Variables.READS) != Table.NONE)) {
            check(thread, list, variable, site);
            return;
        }
        // Nothing conflicts with it, as with most accesses. A variable gets its guard only once something does.
        if (list == Variables.WRITES) {
            variables.setBarrier(variable, threads.slot(thread), timeline.now);
        }
        variables.dropGuard(variable);
        record(thread, list, variable, site);
    }

    private void check(int thread, int list, int variable, int site) {
        boolean guarded = state.locks.owner(variables.guard(variable)) == thread;
        int partner = search.find(thread, variable, list, guarded, Table.NONE);
        if (partner != Table.NONE) {
            if (judge.takesPart(site)) {
                reporter.race(partner, thread, list, variable, site, guarded);
            }
        } else if (search.undecided()) {
            losses.undecidedAccesses += judge.takesPart(site) ? 1 : 0;
        } else if (list == Variables.WRITES && search.allInPast()) {
            variables.setBarrier(variable, threads.slot(thread), timeline.now);
        }
        if (!guarded) {
            chooseGuard(thread, variable);
        }
        record(thread, list, variable, site);
        if (list == Variables.READS && ordering.ordersReads) {
            readFrom(thread, variables.last(variable, Variables.WRITES));
        }
    }

    private void chooseGuard(int thread, int variable) {
        int guard = Table.NONE;
        if (threads.lockset(thread) != Table.NONE) {
            int previous =
                    Math.max(variables.last(variable, Variables.READS), variables.last(variable, Variables.WRITES));
            guard = ordering.guard(thread, accesses.lockset(previous));
        }
        if (guard == Table.NONE) {
            variables.dropGuard(variable);
        } else {
            variables.setGuard(variable, guard);
        }
    }

    private void record(int thread, int list, int variable, int site) {
        int access = variables.last(variable, list);
        if (!supersedes(thread, site, access)) {
            access = accesses.add(access, threads.slot(thread));
            variables.setLast(variable, list, access);
        }
        accesses.fill(access, timeline.now, site, threads.clock(thread), threads.lockset(thread));
    }

    /** Whether whatever races with an earlier access of the same kind and site also races with the present one. */
    private boolean supersedes(int thread, int site, int access) {
        return accesses.slot(access) == threads.slot(thread)
                && ordering.standsFor(thread, accesses.clock(access), accesses.time(access))
                && accesses.site(access) == site;
    }

    private void readFrom(int thread, int write) {
        if (write != Table.NONE && !state.inPast(thread, accesses.slot(write), accesses.time(write))) {
            ordering.orderAfter(
                    thread, accesses.clock(write), accesses.slot(write), accesses.time(write), accesses.lockset(write));
        }
    }
}
