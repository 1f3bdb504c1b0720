package dev.shortrace.detectors.internal.races;

import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.orderings.Verdict;
import dev.shortrace.detectors.internal.reporting.SuppressionFilter;
import dev.shortrace.detectors.internal.reporting.SuppressionRules;
import dev.shortrace.detectors.internal.storage.NamedTable;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.detectors.internal.storage.Timeline;
import java.nio.ByteBuffer;

/**
 * Finds the nearest earlier access that races with the present one.
 *
 * <p>A search walks the variable's lists from the newest access, and the variable's barrier or guard nearly always ends
 * it within a step or two. An access that is ordered before one event of a slot is ordered before all its later ones, so
 * a long walk leaves an {@link Intervals interval} behind, and no slot walks the same stretch twice.
 */
final class PartnerSearch {
    private static final int SHORT_WALK = 8;

    private final SyncState state;
    private final Accesses accesses;
    private final Variables variables;
    private final Intervals intervals;
    private final NamedTable searches;
    private final Timeline timeline;
    private final PairJudge judge;
    private final SuppressionFilter filter;
    private final ByteBuffer key = ByteBuffer.allocate(20);

    private int thread;
    private int variable;
    private int filteredSite;
    private int undecided;
    private boolean allInPast;
    private int partnerList;

    PartnerSearch(SyncState state, AccessHistory history, PairJudge judge, SuppressionFilter filter) {
        this.state = state;
        this.judge = judge;
        this.filter = filter;
        timeline = state.timeline;
        intervals = history.intervals;
        searches = history.searches;
        accesses = history.accesses;
        variables = history.variables;
    }

    /**
     * The partner, or {@link Table#NONE}.
     *
     * @param list the list that the present access belongs in
     * @param guarded whether the thread holds the variable's guard
     * @param filteredSite the present access's site, to pass over suppressed partners; otherwise {@link Table#NONE}
     */
    int find(int thread, int variable, int list, boolean guarded, int filteredSite) {
        this.thread = thread;
        this.variable = variable;
        this.filteredSite = filteredSite;
        undecided = 0;
        allInPast = !guarded;
        int floor = timeline.windowStart();
        int barrier = variables.barrierTime(variable);
        if (barrier >= floor && state.inPast(thread, variables.barrierSlot(variable), barrier)) {
            floor = barrier + 1;
        }
        partnerList = Variables.WRITES;
        int write = walk(Variables.WRITES, guarded, floor);
        if (list == Variables.READS) {
            return write;
        }
        int read = walk(Variables.READS, guarded, Math.max(floor, accesses.time(write) + 1));
        if (read == Table.NONE) {
            return write;
        }
        partnerList = Variables.READS;
        return read;
    }

    /** The list in which the last search found its partner. */
    int partnerList() {
        return partnerList;
    }

    /** Whether every conflicting access that the last search passed is in the thread's own clock. */
    boolean allInPast() {
        return allInPast;
    }

    /** Whether the last search passed an access that it could neither prove ordered nor racy. */
    boolean undecided() {
        return undecided >= timeline.windowStart();
    }

    private int walk(int list, boolean guarded, int floor) {
        int access = guarded ? variables.unguarded(variable, list) : variables.last(variable, list);
        for (int steps = 0; accesses.time(access) >= floor; access = accesses.previous(access)) {
            if (++steps > SHORT_WALK) {
                return walkFar(list, access, floor);
            }
            if (races(access)) {
                return access;
            }
        }
        return Table.NONE;
    }

    private int walkFar(int list, int from, int floor) {
        key.clear()
                .putInt(variable)
                .putInt(list)
                .putInt(state.threads.slot(thread))
                .putInt(filteredSite)
                .putInt(state.readWriteLocksHash(state.threads.lockset(thread)));
        int search = searches.row(key.array());
        int interval = searches.cells[search];
        int newest = Math.max(from, intervals.newest(interval));
        int access = from;
        while (accesses.time(access) >= floor) {
            if (access <= intervals.newest(interval)) {
                access = Math.min(access, intervals.resume(interval));
                undecided = Math.max(undecided, intervals.undecided(interval));
                allInPast &= intervals.inPast(interval);
                interval = intervals.older(interval);
            } else if (races(access)) {
                break;
            } else {
                access = accesses.previous(access);
            }
        }
        searches.cells[search] = intervals.add(newest, access, undecided, allInPast, interval);
        return accesses.time(access) >= floor ? access : Table.NONE;
    }

    private boolean races(int access) {
        return !state.inPast(thread, accesses.slot(access), accesses.time(access)) && isConcurrent(access);
    }

    private boolean isConcurrent(int access) {
        allInPast = false;
        if (filteredSite != Table.NONE
                && filter.pattern(variable, accesses.site(access), filteredSite) != SuppressionRules.NO_PATTERN) {
            return false;
        }
        Verdict verdict = judge.judge(access, thread);
        if (verdict == Verdict.UNDECIDED) {
            undecided = Math.max(undecided, accesses.time(access));
        }
        return verdict == Verdict.CONCURRENT;
    }
}
