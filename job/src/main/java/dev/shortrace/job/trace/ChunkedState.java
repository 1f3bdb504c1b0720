package dev.shortrace.job.trace;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import org.apache.flink.api.common.state.MapState;

/** Byte streams over the numbered chunks of the current key, so that no value in RocksDB or on the heap is large. */
final class ChunkedState {
    private static final int CHUNK_BYTES = 256 << 10;

    private final MapState<Integer, byte[]> state;

    ChunkedState(MapState<Integer, byte[]> state) {
        this.state = state;
    }

    /** Writes chunks from number {@code first} on, over whatever is there. */
    Output write(int first) {
        return new Output(first);
    }

    /** Reads the chunks from number {@code from} up to, but without, number {@code to}. */
    InputStream read(int from, int to) {
        return new Input(from, to);
    }

    void remove(int from, int to) throws IOException {
        try {
            for (int number = from; number < to; number++) {
                state.remove(number);
            }
        } catch (Exception e) {
            throw new IOException("cannot remove a trace's state", e);
        }
    }

    final class Output extends OutputStream {
        private byte[] buffer = new byte[4096];
        private int used;
        private int next;

        private Output(int first) {
            next = first;
        }

        @Override
        public void write(int value) throws IOException {
            makeRoom();
            buffer[used++] = (byte) value;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; ) {
                makeRoom();
                int step = Math.min(length - done, buffer.length - used);
                System.arraycopy(bytes, offset + done, buffer, used, step);
                used += step;
                done += step;
            }
        }

        /** Stores the rest, and returns the number after the last chunk. */
        int finish() throws IOException {
            if (used > 0) {
                store();
            }
            return next;
        }

        private void makeRoom() throws IOException {
            if (used == CHUNK_BYTES) {
                store();
            } else if (used == buffer.length) {
                buffer = Arrays.copyOf(buffer, used * 4);
            }
        }

        private void store() throws IOException {
            try {
                // A heap backend keeps the array that it is given.
                state.put(next++, Arrays.copyOf(buffer, used));
            } catch (Exception e) {
                throw new IOException("cannot store a trace's state", e);
            }
            used = 0;
        }
    }

    private final class Input extends InputStream {
        private final int end;
        private int next;
        private byte[] chunk = new byte[0];
        private int at;

        Input(int from, int to) {
            next = from;
            end = to;
        }

        @Override
        public int read() throws IOException {
            return fill() ? chunk[at++] & 0xFF : -1;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (length == 0 || !fill()) {
                return length == 0 ? 0 : -1;
            }
            int step = Math.min(length, chunk.length - at);
            System.arraycopy(chunk, at, into, offset, step);
            at += step;
            return step;
        }

        private boolean fill() throws IOException {
            if (at == chunk.length && next < end) {
                chunk = load(next++);
                at = 0;
            }
            return at < chunk.length;
        }

        private byte[] load(int number) throws IOException {
            byte[] loaded;
            try {
                loaded = state.get(number);
            } catch (Exception e) {
                throw new IOException("cannot load a trace's state", e);
            }
            if (loaded == null) {
                throw new IOException("chunk " + number + " of a trace's state is missing");
            }
            return loaded;
        }
    }
}
