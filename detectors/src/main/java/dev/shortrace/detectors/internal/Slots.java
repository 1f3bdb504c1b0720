package dev.shortrace.detectors.internal;

/**
 * The entries of a clock. A slot stands for a chain of threads, each of which began after the one before it had ended,
 * so that one time says how far all of them ran. A slot's row is its number, and holds its latest tenure.
 */
final class Slots extends Table {
    Slots(Footprint footprint) {
        super(footprint, Column.TENURE);
    }

    int add() {
        int slot = append(stride);
        cells[slot] = NONE;
        return slot;
    }

    int tenure(int slot) {
        return cells[slot];
    }

    void setTenure(int slot, int tenure) {
        cells[slot] = tenure;
    }
}
