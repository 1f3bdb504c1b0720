package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Table;
import java.util.BitSet;

/**
 * Gives threads their slots. A thread takes over the slot of a joined thread that lies wholly in its past. Failing that, it
 * takes the lowest slot whose events have all been forgotten, or else a new one.
 */
public final class SlotAllocator {
    /** How many slots of joined threads a new thread looks at. */
    private static final int MOST_CANDIDATES = 1024;

    private final SyncState state;
    private final Threads threads;
    private final Slots slots;

    // Both are derived from the tables, and so are never saved.
    private BitSet joined = new BitSet(0);
    private BitSet free = new BitSet(0);

    SlotAllocator(SyncState state) {
        this.state = state;
        threads = state.threads;
        slots = state.slots;
    }

    public void setJoined(int thread, boolean value) {
        threads.setJoined(thread, value);
        if (state.owner(threads.slot(thread)) == thread) {
            joined.set(threads.slot(thread), value);
        }
    }

    /** Makes the thread the owner of another slot from now on. */
    public void assign(int thread) {
        int slot = vacantSlot(threads.clock(thread));
        int previous = slots.latestOwner(slot);
        if (previous != Table.NONE) {
            state.slotOwners.finish(previous, threads.time(state.owner(slot)));
        }
        slots.setLatestOwner(slot, state.slotOwners.add(thread, state.timeline.now, previous));
        threads.setSlot(thread, slot);
        joined.clear(slot);
        free.clear(slot);
    }

    private int vacantSlot(int clock) {
        int slot = joined.nextSetBit(1);
        for (int tried = 0; slot > 0 && tried < MOST_CANDIDATES; tried++, slot = joined.nextSetBit(slot + 1)) {
            int owner = state.owner(slot);
            if (threads.depth(owner) == 0 && state.clocks.time(clock, slot) >= threads.time(owner)) {
                return slot;
            }
        }
        return free.isEmpty() ? slots.add() : free.nextSetBit(1);
    }

    /** Finds the slots that can be given out, after a collection or a restore. */
    public void reindex() {
        joined = new BitSet(0);
        free = new BitSet(0);
        for (int slot = 1; slot < slots.end; slot++) {
            joined.set(slot, threads.joined(state.owner(slot)));
            free.set(slot, slots.latestOwner(slot) == Table.NONE);
        }
    }
}
