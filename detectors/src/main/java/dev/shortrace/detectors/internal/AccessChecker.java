package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Settings;
import org.jspecify.annotations.Nullable;

/** Takes in reads and writes: checks each against the window, and records it for those to come. */
final class AccessChecker {
    private final State state;
    private final Accesses accesses;
    private final Variables variables;
    private final Threads threads;
    private final Ordering ordering;
    private final PartnerSearch search;
    private final RaceReporter reporter;
    private final Tally tally;

    AccessChecker(State state, Ordering ordering, SuppressionFilter filter, Tally tally, Settings settings) {
        this.state = state;
        this.ordering = ordering;
        this.tally = tally;
        accesses = state.accesses;
        variables = state.variables;
        threads = state.threads;
        search = new PartnerSearch(state, ordering, filter);
        reporter = new RaceReporter(state, ordering, filter, tally, search, settings.everyEvent());
    }

    /** Takes in an access of the kind that {@code list} names, and returns its race if that is to be reported. */
    @Nullable
    Race access(int thread, int list, int variable, int site) {
        if (variables.last(variable, Variables.WRITES) != Table.NONE
                || (list == Variables.WRITES && variables.last(variable, Variables.READS) != Table.NONE)) {
            return check(thread, list, variable, site);
        }
        // Nothing conflicts with it, as with most accesses. A variable gets its guard only once something does.
        if (list == Variables.WRITES) {
            variables.setBarrier(variable, threads.slot(thread), state.now);
        }
        variables.dropGuard(variable);
        record(thread, list, variable, site);
        return null;
    }

    private @Nullable Race check(int thread, int list, int variable, int site) {
        boolean guarded = state.locks.owner(variables.guard(variable)) == thread;
        int partner = search.find(thread, variable, list, guarded, Table.NONE);
        Race race = null;
        if (partner != Table.NONE) {
            race = reporter.race(partner, thread, list, variable, site, guarded);
        } else if (search.undecided()) {
            tally.undecided++;
        } else if (list == Variables.WRITES && search.allKnown()) {
            variables.setBarrier(variable, threads.slot(thread), state.now);
        }
        if (!guarded && !ordering.local) {
            chooseGuard(thread, variable);
        }
        record(thread, list, variable, site);
        if (list == Variables.READS && ordering.ordersReads) {
            readFrom(thread, variables.last(variable, Variables.WRITES));
        }
        return race;
    }

    /** Prefers a lock that the previous access held too, which singles out the true guard among nested locks. */
    private void chooseGuard(int thread, int variable) {
        int holds = threads.holds(thread);
        if (holds != Table.NONE) {
            int previous =
                    Math.max(variables.last(variable, Variables.READS), variables.last(variable, Variables.WRITES));
            int common = state.commonLock(accesses.holds(previous), thread);
            variables.setGuard(variable, common != Table.NONE ? common : state.commonLock(holds, thread));
        } else {
            variables.dropGuard(variable);
        }
    }

    private void record(int thread, int list, int variable, int site) {
        int access = variables.last(variable, list);
        if (!supersedes(thread, site, access)) {
            access = accesses.add(access, threads.slot(thread));
            variables.setLast(variable, list, access);
        }
        accesses.fill(access, state.now, site, threads.clock(thread), threads.holds(thread));
    }

    /** Whether whatever races with an earlier access of the same kind and site also races with the present one. */
    private boolean supersedes(int thread, int site, int access) {
        return accesses.slot(access) == threads.slot(thread)
                && (ordering.local
                        || (accesses.clock(access) == threads.clock(thread)
                                && accesses.time(access) > threads.locked(thread)))
                && accesses.site(access) == site;
    }

    private void readFrom(int thread, int write) {
        if (write != Table.NONE && !state.knows(thread, accesses.slot(write), accesses.time(write))) {
            ordering.learn(
                    thread, accesses.clock(write), accesses.slot(write), accesses.time(write), accesses.holds(write));
        }
    }
}
