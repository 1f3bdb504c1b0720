package dev.shortrace.connectors.trace.file;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * Decodes zstd. The library's own stream takes a truncated frame for the end when a whole one comes just before it.
 * The library limits the window, which is outside the heap, to 128 MiB.
 */
final class ZstdFrames extends BlockInput {
    private static final int CHUNK = 1 << 16;

    private final InputStream in;
    private final ZstdDecompressCtx context = new ZstdDecompressCtx();
    private final byte[] chunk = new byte[CHUNK];
    private final ByteBuffer packed = ByteBuffer.allocateDirect(CHUNK).flip();
    private final ByteBuffer plain = ByteBuffer.allocateDirect(CHUNK).flip();
    private boolean betweenFrames = true;

    ZstdFrames(InputStream in) {
        this.in = in;
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        while (!plain.hasRemaining()) {
            boolean holdsOutput = !betweenFrames && plain.limit() == CHUNK;
            if (!packed.hasRemaining() && !holdsOutput && !readMore()) {
                return -1;
            }
            try {
                betweenFrames = context.decompressDirectByteBufferStream(plain.clear(), packed);
            } catch (ZstdException damage) {
                // Its own message is always "No error detected".
                throw new IOException(Zstd.getErrorName(-Math.abs(damage.getErrorCode())), damage);
            }
            plain.flip();
        }
        int count = Math.min(length, plain.remaining());
        plain.get(target, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        context.close();
        in.close();
    }

    private boolean readMore() throws IOException {
        int count = in.read(chunk);
        if (count < 0 && !betweenFrames) {
            throw new EOFException();
        }
        packed.clear().put(chunk, 0, Math.max(count, 0)).flip();
        return count >= 0;
    }
}
