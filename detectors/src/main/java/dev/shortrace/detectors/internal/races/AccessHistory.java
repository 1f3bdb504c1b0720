package dev.shortrace.detectors.internal.races;

import dev.shortrace.detectors.internal.storage.Column;
import dev.shortrace.detectors.internal.storage.Footprint;
import dev.shortrace.detectors.internal.storage.NamedTable;

/** What a detector remembers of one trace's reads and writes. */
public final class AccessHistory {
    public final Accesses accesses;
    public final Variables variables;
    public final Intervals intervals;

    /** By a key of {@link PartnerSearch}, the top of a stack of intervals. */
    public final NamedTable searches;

    public AccessHistory(Footprint footprint) {
        accesses = new Accesses(footprint);
        variables = new Variables(footprint);
        intervals = new Intervals(footprint);
        searches = new NamedTable(footprint, Column.INTERVAL);
    }
}
