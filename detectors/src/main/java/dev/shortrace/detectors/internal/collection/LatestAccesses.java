package dev.shortrace.detectors.internal.collection;

import dev.shortrace.detectors.internal.orderings.HappensBefore;
import dev.shortrace.detectors.internal.races.Variables;
import dev.shortrace.detectors.internal.storage.Table;

/** What {@link HappensBefore} needs: a slot's latest access at a site stands for its earlier ones there. */
public final class LatestAccesses extends Retention {
    private final boolean ordersReads;

    public LatestAccesses(State state, boolean ordersReads) {
        super(state);
        this.ordersReads = ordersReads;
    }

    @Override
    boolean keepsWholeWindow() {
        return false;
    }

    /** Marks, in each list, only the latest access of each slot at each site. A hash collision keeps a few more. */
    @Override
    void markAccesses(int windowStart, int horizon) {
        int[] latest = new int[Integer.highestOneBit(sync.slots.end) << 5];
        for (int variable = variables.stride; variable < variables.end; variable += variables.stride) {
            markLatest(variable, Variables.READS, latest, windowStart);
            markLatest(variable, Variables.WRITES, latest, windowStart);
        }
    }

    private void markLatest(int variable, int list, int[] latest, int windowStart) {
        int head = variables.last(variable, list);
        if (accesses.time(head) < windowStart) {
            return;
        }
        variables.live.mark(variable);
        markAccess(head, list == Variables.WRITES && ordersReads);
        latest[bucket(head, latest)] = head;
        int kept = head;
        for (int row = accesses.previous(head); accesses.time(row) >= windowStart; row = accesses.previous(row)) {
            int later = latest[bucket(row, latest)];
            if (accesses.slot(later) != accesses.slot(row) || accesses.site(later) != accesses.site(row)) {
                markAccess(row, false);
                latest[bucket(row, latest)] = row;
                accesses.setPrevious(kept, row);
                kept = row;
            }
        }
        accesses.setPrevious(kept, Table.NONE);
        for (int row = head; row != Table.NONE; row = accesses.previous(row)) {
            latest[bucket(row, latest)] = Table.NONE;
        }
    }

    private int bucket(int access, int[] table) {
        return ((accesses.slot(access) << 4) + accesses.site(access)) & (table.length - 1);
    }

    /** Marks only each lock's last section, and those that a report may name. */
    @Override
    void markSections(int horizon) {
        for (int section = sections.stride; section < sections.end; section += sections.stride) {
            if (sections.released(section) >= horizon && sync.locks.last(sections.lock(section)) == section) {
                markSection(section);
                sync.clocks.live.mark(sections.clock(section));
            }
        }
        markLocksets(section -> true);
    }
}
