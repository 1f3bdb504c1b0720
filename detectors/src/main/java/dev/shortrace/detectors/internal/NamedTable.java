package dev.shortrace.detectors.internal;

import dev.shortrace.events.Names;
import java.io.IOException;
import java.util.Arrays;

/** A table with one row for each distinct name. A name goes when its row does. */
class NamedTable extends Table {
    /** A name's share of the hash index and of the offsets. */
    private static final int INDEX_BYTES = 28;

    final Names names = new Names();

    NamedTable(Footprint footprint, Column... columns) {
        super(footprint, columns);
    }

    /** The row of the name that {@code source} numbers {@code id}; all zeros if it is new. */
    final int row(Names source, int id) {
        long before = names.bytes();
        return rowOf(names.intern(source, id), before);
    }

    final int row(byte[] name) {
        long before = names.bytes();
        return rowOf(names.intern(name, 0, name.length), before);
    }

    private int rowOf(int id, long bytesBefore) {
        int row = (id + 1) * stride;
        if (row == end) {
            append(stride);
            Arrays.fill(cells, row, end, 0);
            footprint.bytes += names.bytes() - bytesBefore + INDEX_BYTES;
        }
        return row;
    }

    /** The row's number in {@link #names}. */
    final int id(int row) {
        return row / stride - 1;
    }

    final String name(int row) {
        return row == NONE ? "" : names.text(id(row));
    }

    @Override
    final void clear() {
        super.clear();
        names.clear();
    }

    @Override
    final long usedBytes() {
        return super.usedBytes() + names.bytes() + (long) INDEX_BYTES * names.size();
    }

    @Override
    final long reservedBytes() {
        return super.reservedBytes() + names.reservedBytes();
    }

    @Override
    final void reserve(double factor) {
        super.reserve(factor);
        names.reserve(factor);
    }

    @Override
    final void trim() {
        super.trim();
        names.trim();
    }

    @Override
    final void compact(State state, int elapsed) {
        names.retain(name -> marks.has((name + 1) * stride));
        super.compact(state, elapsed);
    }

    @Override
    final void save(StateOutput out) throws IOException {
        super.save(out);
        byte[] name = new byte[64];
        for (int id = 0; id < names.size(); id++) {
            if (names.length(id) > name.length) {
                name = new byte[names.length(id)];
            }
            out.writeBytes(name, names.copy(id, name, 0));
        }
    }

    @Override
    final void restore(StateInput in) throws IOException {
        super.restore(in);
        for (int id = 0; id < end / stride - 1; id++) {
            byte[] name = in.readBytes();
            StateInput.require(names.intern(name, 0, name.length) == id, "a name");
        }
    }
}
