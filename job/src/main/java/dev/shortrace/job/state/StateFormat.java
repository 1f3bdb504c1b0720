package dev.shortrace.job.state;

import java.io.IOException;

/**
 * The formats that the job keeps in a checkpoint or savepoint. Each value begins with the version of its own format, so
 * one format can change while the others stay as they are. A release reads every version up to the one that it writes.
 */
public enum StateFormat {
    PARTITION_LOSSES("a partition's losses", 2),
    TRACE_STATUS("a trace's status", 1),
    TRACE_SETTINGS("a trace's settings", 2),
    TRACE_LOG("a trace's snapshot and log", 2),
    PENDING_TRANSACTION("pending reports", 1);

    private final String contents;
    private final int version;

    StateFormat(String contents, int version) {
        this.contents = contents;
        this.version = version;
    }

    /** The version that this release writes. */
    public int version() {
        return version;
    }

    /** Returns the version of a saved value, or refuses it by number if this release cannot read it. */
    public int check(long saved) throws IOException {
        if (saved < 1 || saved > version) {
            throw new IOException("the job's saved state has version " + saved + " of " + contents
                    + ", and this release reads up to version " + version
                    + ". Run the release that wrote it, or a later one");
        }
        return (int) saved;
    }
}
