package dev.shortrace.connectors.trace.file;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A stream whose start can be read twice, pipes too. Unlike a marked buffer it also replays a failure in its place, so
 * damage that is met while looking ahead does not hide the events before it.
 */
final class Rewindable extends BlockInput {
    private static final int CHUNK = 4096;

    private final InputStream in;
    private byte[] kept = new byte[CHUNK];
    private int size;
    private int position;
    private boolean keeping = true;
    private boolean ended;
    private @Nullable IOException failure;

    Rewindable(InputStream in) {
        this.in = in;
    }

    /** The first bytes, fewer if the stream ends or fails before. */
    byte[] head(int count) {
        boolean more = true;
        while (size < count && more) {
            more = keepMore();
        }
        return Arrays.copyOf(kept, Math.min(count, size));
    }

    /** Goes back to the start, for the last time. */
    InputStream rewind() {
        position = 0;
        keeping = false;
        return this;
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        if (position < size || (keeping && keepMore())) {
            int count = Math.min(length, size - position);
            System.arraycopy(kept, position, target, offset, count);
            position += count;
            return count;
        }
        if (failure != null) {
            throw failure;
        }
        return ended ? -1 : in.read(target, offset, length);
    }

    @Override
    public int available() throws IOException {
        return position < size || ended || failure != null ? size - position : in.available();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private boolean keepMore() {
        if (ended || failure != null) {
            return false;
        }
        if (size + CHUNK > kept.length) {
            kept = Arrays.copyOf(kept, 2 * kept.length);
        }
        try {
            int count = in.read(kept, size, CHUNK);
            ended = count < 0;
            size += Math.max(count, 0);
            return !ended;
        } catch (IOException damage) {
            failure = damage;
            return false;
        }
    }
}
