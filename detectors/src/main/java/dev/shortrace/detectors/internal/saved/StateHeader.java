package dev.shortrace.detectors.internal.saved;

import dev.shortrace.detectors.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * The start of a saved state.
 *
 * <pre>
 * | "SRDS" | version: byte | blocks of {@link StateOutput}: algorithm, window, then the detector's parts |
 * </pre>
 *
 * The tables are saved as they lie in memory. A change to their columns needs a new version and a migration.
 * Version 2 added the own trace, the lock graph and the notes; a state of version 1 goes on with all three empty.
 */
public final class StateHeader {
    private static final byte[] MAGIC = {'S', 'R', 'D', 'S'};
    private static final int VERSION = 2;

    private StateHeader() {}

    public static StateOutput write(OutputStream stream, Settings settings) throws IOException {
        stream.write(MAGIC);
        stream.write(VERSION);
        StateOutput out = new StateOutput(stream);
        out.writeText(settings.algorithm().id());
        out.writeLong(settings.window());
        return out;
    }

    public static StateInput read(InputStream stream, Settings settings) throws IOException {
        if (!Arrays.equals(stream.readNBytes(MAGIC.length), MAGIC)) {
            throw new IOException("this is no saved detector state");
        }
        int version = stream.read();
        if (version < 1 || version > VERSION) {
            throw new IOException(
                    "the saved detector state has version " + version + ", and this release reads 1 to " + VERSION);
        }
        StateInput in = new StateInput(stream, version);
        String saved = describe(in.readText(), in.readLong());
        String wanted = describe(settings.algorithm().id(), settings.window());
        if (!saved.equals(wanted)) {
            throw new IOException("the state was saved with " + saved + " and cannot go on with " + wanted);
        }
        return in;
    }

    private static String describe(String algorithm, long window) {
        return "detector " + algorithm + " and window " + (window == Settings.ALL ? "all" : Long.toString(window));
    }
}
