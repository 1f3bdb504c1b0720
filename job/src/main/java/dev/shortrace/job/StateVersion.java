package dev.shortrace.job;

import java.io.IOException;

/** The version that heads each value which the job keeps in a checkpoint or savepoint. */
public final class StateVersion {
    public static final int CURRENT = 1;

    private StateVersion() {}

    public static void check(long version) throws IOException {
        if (version != CURRENT) {
            throw new IOException("the job's saved state has version " + version + ", and this release reads version "
                    + CURRENT + ". Run the release that wrote it, or a later one");
        }
    }
}
