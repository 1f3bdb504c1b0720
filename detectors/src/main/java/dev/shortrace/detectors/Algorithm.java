package dev.shortrace.detectors;

import java.util.Locale;

/** The definition of a race that a detector applies. */
public enum Algorithm {
    /** Happens-before (ShortFastTrack). After the first race, a report may be a consequence of an earlier one. */
    HB,
    /** Schedulable happens-before. Every report is a race that can be scheduled. */
    SHB,
    /** Sync-preserving (ShortSyncP). Finds all that {@link #SHB} does, and races that this run's lock order hid. */
    SYNCP;

    /** The name on the command line and in reports. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The algorithm with the given {@link #id()}, in any case. */
    public static Algorithm ofId(String id) {
        for (Algorithm algorithm : values()) {
            if (algorithm.name().equalsIgnoreCase(id)) {
                return algorithm;
            }
        }
        throw new IllegalArgumentException("unknown detector '" + id + "': use hb, shb or syncp");
    }
}
