package dev.shortrace.detectors.internal.storage;

/** What a table needs to know of the other tables in order to be compacted and checked. */
public interface Schema {
    /** The table that a column of {@code home} refers to; {@code home} if it refers to no other. */
    Table target(Column column, Table home);

    /** The latest time that a cell may hold. */
    int now();
}
