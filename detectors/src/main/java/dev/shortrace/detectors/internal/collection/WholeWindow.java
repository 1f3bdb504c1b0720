package dev.shortrace.detectors.internal.collection;

import dev.shortrace.detectors.internal.clocks.BusyPeriods;
import dev.shortrace.detectors.internal.orderings.SyncPreserving;
import dev.shortrace.detectors.internal.races.Variables;
import dev.shortrace.detectors.internal.storage.Table;

/** What {@link SyncPreserving} needs: every access in the window, and every section back to the horizon. */
public final class WholeWindow extends Retention {
    public WholeWindow(State state) {
        super(state);
    }

    @Override
    boolean keepsWholeWindow() {
        return true;
    }

    /** Marks the window's accesses, and each last write back to the horizon, since a read may yet see it. */
    @Override
    void markAccesses(int windowStart, int horizon) {
        for (int access = accesses.stride; access < accesses.end; access += accesses.stride) {
            if (accesses.time(access) >= windowStart) {
                markAccess(access, true);
            }
        }
        for (int variable = variables.stride; variable < variables.end; variable += variables.stride) {
            int write = variables.last(variable, Variables.WRITES);
            int read = variables.last(variable, Variables.READS);
            if (write != Table.NONE && (accesses.live.has(write) || accesses.time(write) >= horizon)) {
                markAccess(write, true);
                variables.live.mark(variable);
            } else if (read != Table.NONE && accesses.live.has(read)) {
                variables.live.mark(variable);
            }
        }
    }

    /** The section of a read lock has no release, and stays as long as a lockset has it. */
    @Override
    void markSections(int horizon) {
        for (int section = sections.stride; section < sections.end; section += sections.stride) {
            if (sections.released(section) >= horizon) {
                markSection(section);
                sync.clocks.live.mark(sections.clock(section));
                sync.locksets.live.mark(sections.lockset(section));
            }
        }
        markLocksets(sync::isShared);
        markBusyPeriods(horizon);
    }

    private void markBusyPeriods(int horizon) {
        BusyPeriods periods = sync.busyPeriods;
        for (int row = periods.end - periods.stride; periods.last(row) >= horizon; row -= periods.stride) {
            periods.live.mark(row);
        }
    }
}
