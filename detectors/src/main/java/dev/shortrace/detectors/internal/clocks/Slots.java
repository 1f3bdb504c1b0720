package dev.shortrace.detectors.internal.clocks;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.Table;

/**
 * The entries of a clock. A slot stands for a chain of threads, each of which began after the one before it had ended,
 * so that one time says how far all of them ran. A slot's row is its number, and gives its latest {@link SlotOwners owner}.
 */
public final class Slots extends Table {
    Slots(Footprint footprint) {
        super(footprint, Column.SLOT_OWNER);
    }

    public int add() {
        int slot = append(stride);
        cells[slot] = NONE;
        return slot;
    }

    public int latestOwner(int slot) {
        return cells[slot];
    }

    public void setLatestOwner(int slot, int row) {
        cells[slot] = row;
    }
}
