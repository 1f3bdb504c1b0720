package dev.shortrace.detectors.internal.saved;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32C;

/**
 * Writes saved state as little-endian values in checksummed blocks, so that a reader never acts on a damaged byte and
 * never reads past the end.
 *
 * <pre>
 * | length: int32, 1 to 65536 | bytes | CRC-32C of the bytes: int32 | ... more blocks
 * </pre>
 *
 * No value is split over two blocks. An array is its int32 length and then its elements.
 */
public final class StateOutput {
    static final int BLOCK = 1 << 16;

    private final OutputStream out;
    private final ByteBuffer block = ByteBuffer.allocate(BLOCK + 8).order(ByteOrder.LITTLE_ENDIAN);

    StateOutput(OutputStream out) {
        this.out = out;
        block.position(4).limit(4 + BLOCK);
    }

    public void writeLong(long value) throws IOException {
        room(8).putLong(value);
    }

    /** Writes each value, and not how many there are. */
    public void writeEach(long... values) throws IOException {
        for (long value : values) {
            writeLong(value);
        }
    }

    /** Writes the length as a long too. */
    public void writeLongs(long[] values) throws IOException {
        writeLong(values.length);
        writeEach(values);
    }

    public void writeInts(int[] values, int length) throws IOException {
        room(4).putInt(length);
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, room(4).remaining() / 4);
            block.asIntBuffer().put(values, done, count);
            block.position(block.position() + 4 * count);
            done += count;
        }
    }

    public void writeBytes(byte[] bytes, int length) throws IOException {
        room(4).putInt(length);
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, room(1).remaining());
            block.put(bytes, done, count);
            done += count;
        }
    }

    public void writeText(String text) throws IOException {
        byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
        writeBytes(utf8, utf8.length);
    }

    /** Writes out the present block. */
    public void flush() throws IOException {
        int length = block.position() - 4;
        CRC32C checksum = new CRC32C();
        checksum.update(block.array(), 4, length);
        block.limit(block.capacity()).putInt((int) checksum.getValue()).putInt(0, length);
        out.write(block.array(), 0, block.position());
        block.position(4).limit(4 + BLOCK);
    }

    private ByteBuffer room(int bytes) throws IOException {
        if (block.remaining() < bytes) {
            flush();
        }
        return block;
    }
}
