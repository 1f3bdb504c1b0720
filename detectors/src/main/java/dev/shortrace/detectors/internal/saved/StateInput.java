package dev.shortrace.detectors.internal.saved;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Reads what {@link StateOutput} wrote. Arrays grow with the bytes that arrive, never by a length alone. */
public final class StateInput {
    private final InputStream in;
    private final ByteBuffer block = ByteBuffer.allocate(StateOutput.BLOCK + 4).order(ByteOrder.LITTLE_ENDIAN);

    private final int version;

    StateInput(InputStream in, int version) {
        this.version = version;
        this.in = in;
        block.limit(0);
    }

    public static void require(boolean condition, String what) throws IOException {
        if (!condition) {
            throw damaged(what);
        }
    }

    public static IOException damaged(String what) {
        return new IOException("the saved detector state is damaged: " + what + " is not valid");
    }

    public boolean isVersionOne() {
        return version == 1;
    }

    public long readLong() throws IOException {
        return next(8).getLong();
    }

    public long readCount() throws IOException {
        return readCount(Long.MAX_VALUE);
    }

    public long readCount(long max) throws IOException {
        long value = readLong();
        require(value >= 0 && value <= max, "a count");
        return value;
    }

    public int[] readInts() throws IOException {
        int length = readLength();
        int[] values = new int[Math.min(length, StateOutput.BLOCK)];
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, next(4).remaining() / 4);
            if (done + count > values.length) {
                values = Arrays.copyOf(values, (int) Math.min(length, 4L * values.length));
            }
            block.asIntBuffer().get(values, done, count);
            block.position(block.position() + 4 * count);
            done += count;
        }
        return values;
    }

    public byte[] readBytes() throws IOException {
        int length = readLength();
        byte[] bytes = new byte[Math.min(length, StateOutput.BLOCK)];
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, next(1).remaining());
            if (done + count > bytes.length) {
                bytes = Arrays.copyOf(bytes, (int) Math.min(length, 4L * bytes.length));
            }
            block.get(bytes, done, count);
            done += count;
        }
        return bytes;
    }

    public String readText() throws IOException {
        return new String(readBytes(), StandardCharsets.UTF_8);
    }

    private int readLength() throws IOException {
        int length = next(4).getInt();
        require(length >= 0, "a length");
        return length;
    }

    private ByteBuffer next(int bytes) throws IOException {
        if (!block.hasRemaining()) {
            fill(4);
            int length = block.getInt(0);
            require(length > 0 && length <= StateOutput.BLOCK, "a block's length");
            fill(length + 4);
            CRC32C checksum = new CRC32C();
            checksum.update(block.array(), 0, length);
            require(block.getInt(length) == (int) checksum.getValue(), "a checksum");
            block.limit(length);
        }
        require(block.remaining() >= bytes, "a block's end");
        return block;
    }

    private void fill(int bytes) throws IOException {
        block.clear();
        if (in.readNBytes(block.array(), 0, bytes) < bytes) {
            throw new IOException("the saved detector state is cut short");
        }
    }
}
