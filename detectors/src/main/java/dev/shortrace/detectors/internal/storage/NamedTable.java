package dev.shortrace.detectors.internal.storage;

import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import dev.shortrace.events.Names;
import java.io.IOException;
import java.util.Arrays;

/** A table with one row for each distinct name. A name goes when its row does. */
public class NamedTable extends Table {
    /** A name's share of the hash index and of the offsets. */
    private static final int INDEX_BYTES = 28;

    public final Names names = new Names();

    public NamedTable(Footprint footprint, Column... columns) {
        super(footprint, columns);
    }

    /** The row of the name that {@code source} numbers {@code id}; all zeros if it is new. */
    public final int row(Names source, int id) {
        long before = names.bytes();
        return rowOf(names.intern(source, id), before);
    }

    public final int row(byte[] name) {
        long before = names.bytes();
        return rowOf(names.intern(name, 0, name.length), before);
    }

    public final int row(String name) {
        long before = names.bytes();
        return rowOf(names.intern(name), before);
    }

    /** Lets a table fill in a new row from its name. */
    void added(int row) {}

    private int rowOf(int id, long bytesBefore) {
        int row = (id + 1) * stride;
        if (row == end) {
            append(stride);
            Arrays.fill(cells, row, end, 0);
            footprint.bytes += names.bytes() - bytesBefore + INDEX_BYTES;
            added(row);
        }
        return row;
    }

    /** The row's number in {@link #names}. */
    public final int id(int row) {
        return row / stride - 1;
    }

    public final String name(int row) {
        return row == NONE ? "" : names.text(id(row));
    }

    @Override
    public final void clear() {
        super.clear();
        names.clear();
    }

    @Override
    public final long usedBytes() {
        return super.usedBytes() + names.bytes() + (long) INDEX_BYTES * names.size();
    }

    @Override
    public final long reservedBytes() {
        return super.reservedBytes() + names.reservedBytes();
    }

    @Override
    public final void reserve(double factor) {
        super.reserve(factor);
        names.reserve(factor);
    }

    @Override
    public final void trim() {
        super.trim();
        names.trim();
    }

    @Override
    public final void compact(Schema schema, int elapsed) {
        names.retain(name -> live.has((name + 1) * stride));
        super.compact(schema, elapsed);
    }

    @Override
    public final void save(StateOutput out) throws IOException {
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
    public final void restore(StateInput in) throws IOException {
        super.restore(in);
        for (int id = 0; id < end / stride - 1; id++) {
            byte[] name = in.readBytes();
            StateInput.require(names.intern(name, 0, name.length) == id, "a name");
        }
    }
}
