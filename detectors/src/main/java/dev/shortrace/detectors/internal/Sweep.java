package dev.shortrace.detectors.internal;

/** One collection: marks the rows that can still matter, and compacts every table. */
final class Sweep {
    private final State state;
    private final Accesses accesses;
    private final Variables variables;
    private final Threads threads;
    private final Sections sections;
    private final Ordering ordering;
    private int windowStart;
    private int horizon;

    Sweep(State state, Ordering ordering) {
        this.state = state;
        this.ordering = ordering;
        accesses = state.accesses;
        variables = state.variables;
        threads = state.threads;
        sections = state.sections;
    }

    /** Drops the accesses before {@code windowStart} and all else before {@code horizon}, which becomes time 1. */
    void run(int windowStart, int horizon) {
        this.windowStart = windowStart;
        this.horizon = horizon;
        for (Table table : state.tables) {
            table.marks.reset(table.end);
        }
        markThreads();
        markTenures();
        if (ordering.local) {
            markLatestAccesses();
        } else {
            markAccesses();
            markBusyPeriods();
        }
        markSignals(state.signals);
        markSignals(state.handovers);
        markSections();
        for (Table table : state.tables) {
            table.marks.seal();
        }
        for (Table table : state.tables) {
            table.compact(state, horizon - 1);
        }
        state.base += horizon - 1;
        state.now -= horizon - 1;
        state.settle();
    }

    private void markThreads() {
        Suspensions suspensions = state.suspensions;
        for (int thread = threads.stride; thread < threads.end; thread += threads.stride) {
            if (threads.time(thread) >= horizon || threads.depth(thread) > 0) {
                state.slots.marks.mark(threads.slot(thread));
            } else if (threads.forked(thread) >= horizon) {
                threads.setReady(thread, false);
            } else {
                continue;
            }
            threads.marks.mark(thread);
            state.clocks.marks.mark(threads.clock(thread));
            state.holds.marks.mark(threads.holds(thread));
            state.sites.marks.mark(threads.origin(thread));
            for (int row = threads.suspensions(thread); row != Table.NONE; row = suspensions.next(row)) {
                suspensions.marks.mark(row);
                state.locks.marks.mark(suspensions.lock(row));
                state.sites.marks.mark(suspensions.site(row));
            }
        }
    }

    private void markTenures() {
        Tenures tenures = state.tenures;
        for (int slot = 1; slot < state.slots.end; slot++) {
            int tenure = state.slots.marks.has(slot) ? state.slots.tenure(slot) : Table.NONE;
            for (; tenures.last(tenure) >= horizon; tenure = tenures.previous(tenure)) {
                tenures.marks.mark(tenure);
            }
        }
    }

    /** Marks the window's accesses, and each last write back to the horizon, since a read may yet see it. */
    private void markAccesses() {
        for (int access = accesses.stride; access < accesses.end; access += accesses.stride) {
            if (accesses.time(access) >= windowStart) {
                markAccess(access, true);
            }
        }
        for (int variable = variables.stride; variable < variables.end; variable += variables.stride) {
            int write = variables.last(variable, Variables.WRITES);
            int read = variables.last(variable, Variables.READS);
            if (write != Table.NONE && (accesses.marks.has(write) || accesses.time(write) >= horizon)) {
                markAccess(write, true);
                variables.marks.mark(variable);
            } else if (read != Table.NONE && accesses.marks.has(read)) {
                variables.marks.mark(variable);
            }
        }
    }

    /** Marks, in each list, only the latest access of each slot at each site. A hash collision keeps a few more. */
    private void markLatestAccesses() {
        int[] latest = new int[Integer.highestOneBit(state.slots.end) << 5];
        for (int variable = variables.stride; variable < variables.end; variable += variables.stride) {
            markLatest(variable, Variables.READS, latest);
            markLatest(variable, Variables.WRITES, latest);
        }
    }

    private void markLatest(int variable, int list, int[] latest) {
        int head = variables.last(variable, list);
        if (accesses.time(head) < windowStart) {
            return;
        }
        variables.marks.mark(variable);
        markAccess(head, list == Variables.WRITES && ordering.ordersReads);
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

    private void markAccess(int access, boolean withClock) {
        accesses.marks.mark(access);
        state.sites.marks.mark(accesses.site(access));
        state.holds.marks.mark(accesses.holds(access));
        if (withClock) {
            state.clocks.marks.mark(accesses.clock(access));
        }
    }

    private void markBusyPeriods() {
        BusyPeriods periods = state.busyPeriods;
        for (int row = periods.end - periods.stride; periods.last(row) >= horizon; row -= periods.stride) {
            periods.marks.mark(row);
        }
    }

    private void markSignals(Signals signals) {
        for (int signal = signals.stride; signal < signals.end; signal += signals.stride) {
            if (signals.time(signal) >= horizon) {
                signals.marks.mark(signal);
                state.clocks.marks.mark(signals.clock(signal));
                state.holds.marks.mark(signals.holds(signal));
            }
        }
    }

    /** A local ordering needs only each lock's last section, and those that a report may name. */
    private void markSections() {
        for (int section = sections.stride; section < sections.end; section += sections.stride) {
            if (sections.released(section) >= horizon
                    && (!ordering.local || state.locks.last(sections.lock(section)) == section)) {
                markSection(section);
                state.clocks.marks.mark(sections.clock(section));
                state.holds.marks.mark(ordering.local ? Table.NONE : sections.holds(section));
            }
        }
        Holds holds = state.holds;
        holds.markOuter();
        for (int hold = holds.stride; ordering.local && hold < holds.end; hold += holds.stride) {
            if (holds.marks.has(hold)) {
                markSection(holds.section(hold));
            }
        }
    }

    private void markSection(int section) {
        sections.marks.mark(section);
        state.locks.marks.mark(sections.lock(section));
        state.sites.marks.mark(sections.site(section));
    }
}
