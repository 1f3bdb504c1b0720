package dev.shortrace.detectors.internal.storage;

/** A table whose rows also take room in an index that is built on demand and never saved. */
public abstract class IndexedTable extends Table {
    private final int indexBytesPerRow;

    public IndexedTable(Footprint footprint, int indexBytesPerRow, Column... columns) {
        super(footprint, columns);
        this.indexBytesPerRow = indexBytesPerRow;
    }

    /** Appends a row that the caller must fill. */
    public final int appendRow() {
        footprint.bytes += indexBytesPerRow;
        return append(stride);
    }

    @Override
    public final long usedBytes() {
        return super.usedBytes() + indexBytes();
    }

    @Override
    public final long reservedBytes() {
        return super.reservedBytes() + indexBytes();
    }

    private long indexBytes() {
        return (long) indexBytesPerRow * (end / stride - 1);
    }
}
