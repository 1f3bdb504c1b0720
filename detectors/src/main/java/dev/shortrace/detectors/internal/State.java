package dev.shortrace.detectors.internal;

import java.io.IOException;

/**
 * All that a detector remembers of a trace.
 *
 * <p>A time is an event's index less {@link #base}. Time 1 is the <i>horizon</i>: what came before it is forgotten and
 * counts as time 0. Each collection moves the base, so 32 bits serve a trace of any length.
 */
final class State {
    final Footprint footprint = new Footprint();
    final Clocks clocks = new Clocks(footprint);
    final Accesses accesses = new Accesses(footprint);
    final Variables variables = new Variables(footprint);
    final Threads threads = new Threads(footprint);
    final Slots slots = new Slots(footprint);
    final Tenures tenures = new Tenures(footprint);
    final Locks locks = new Locks(footprint);
    final Sections sections = new Sections(footprint);
    final Holds holds = new Holds(footprint);
    final Suspensions suspensions = new Suspensions(footprint);
    final BusyPeriods busyPeriods = new BusyPeriods(footprint);
    final Signals signals = new Signals(footprint);
    /** By the name of a lock, its releases that are hard edges. */
    final Signals handovers = new Signals(footprint);

    final NamedTable sites = new NamedTable(footprint, Column.VALUE);
    final Intervals intervals = new Intervals(footprint);
    /** By a key of {@link PartnerSearch}, the top of a stack of intervals. */
    final NamedTable searches = new NamedTable(footprint, Column.INTERVAL);

    /** In the order in which they are compacted, checked and saved. */
    final Table[] tables = {
        clocks,
        accesses,
        variables,
        threads,
        slots,
        tenures,
        locks,
        sections,
        holds,
        suspensions,
        busyPeriods,
        signals,
        handovers,
        sites,
        intervals,
        searches
    };

    long base = -1;

    /** The time of the event being taken in, or of the next one. */
    int now = 1;

    /** Whether the start of the trace is missing, so that locks may be held unseen. */
    boolean interrupted;

    final int window;

    State(long window) {
        this.window = (int) Math.min(window, Integer.MAX_VALUE);
    }

    /** The time of the oldest event that can race with the one at {@link #now}. */
    int windowStart() {
        return Math.max(1, now - window + 1);
    }

    long index(int time) {
        return base + time;
    }

    /** Forgets everything, and goes on at the given index. */
    void restartAt(long index) {
        for (Table table : tables) {
            table.clear();
        }
        footprint.bytes = 0;
        base = index - 1;
        now = 1;
        interrupted = true;
    }

    /** Whether the event at the given slot and time is the thread's own or in its clock. */
    boolean knows(int thread, int slot, int time) {
        return slot == threads.slot(thread) || clocks.time(threads.clock(thread), slot) >= time;
    }

    /** The thread that has the slot now. */
    int owner(int slot) {
        return tenures.thread(slots.tenure(slot));
    }

    /** The thread that had the slot at the given time. */
    int threadAt(int slot, int time) {
        int tenure = slots.tenure(slot);
        while (tenures.first(tenure) > time && tenures.previous(tenure) != Table.NONE) {
            tenure = tenures.previous(tenure);
        }
        return tenures.thread(tenure);
    }

    /** A lock of the given list that the thread holds now, or {@link Table#NONE}. */
    int commonLock(int list, int thread) {
        for (int hold = list; hold != Table.NONE; hold = holds.outer(hold)) {
            int lock = sections.lock(holds.section(hold));
            if (locks.owner(lock) == thread) {
                return lock;
            }
        }
        return Table.NONE;
    }

    /** The table that a column of {@code home} refers to; {@code home} if it refers to no other. */
    Table target(Column column, Table home) {
        return switch (column) {
            case VALUE, TIME, END_TIME, SIGNED_TIME, LINK -> home;
            case ACCESS -> accesses;
            case CLOCK -> clocks;
            case HOLD -> holds;
            case INTERVAL -> intervals;
            case LOCK -> locks;
            case SECTION -> sections;
            case SITE -> sites;
            case SLOT -> slots;
            case SUSPENSION -> suspensions;
            case TENURE -> tenures;
            case THREAD -> threads;
        };
    }

    /** Frees the tables' scratch space and takes the footprint afresh. */
    void settle() {
        footprint.bytes = 0;
        for (Table table : tables) {
            table.releaseScratch();
            footprint.bytes += table.usedBytes();
        }
    }

    long reservedBytes() {
        long bytes = 0;
        for (Table table : tables) {
            bytes += table.reservedBytes();
        }
        return bytes;
    }

    void reserve(double factor) {
        for (Table table : tables) {
            table.reserve(factor);
        }
    }

    void trim() {
        for (Table table : tables) {
            table.trim();
        }
    }

    void check() throws IOException {
        for (Table table : tables) {
            table.check(this);
        }
        settle();
    }

    void save(StateOutput out) throws IOException {
        out.writeLong(base + 1);
        out.writeLong(now);
        out.writeLong(interrupted ? 1 : 0);
        for (Table table : tables) {
            table.save(out);
        }
    }

    void restore(StateInput in) throws IOException {
        base = in.readCount(BatchDetector.MAX_INDEX) - 1;
        now = (int) in.readCount(Pacing.STANDARD.oldestTime());
        StateInput.require(now > 0, "the time");
        interrupted = in.readCount(1) == 1;
        for (Table table : tables) {
            table.restore(in);
        }
        check();
    }
}
