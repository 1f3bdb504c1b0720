package dev.shortrace.connectors.trace.file;

import dev.shortrace.connectors.trace.TraceFormatException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** UTF-16 or UTF-32 text as a stream of UTF-8. It gives all the text before a fault, and then the fault's place. */
final class WideText extends BlockInput {
    /** How many bytes {@link #encodingOf} needs. */
    static final int HEAD_BYTES = 4;

    private static final int CHUNK = 1 << 16;

    private final InputStream in;
    private final CharsetDecoder decoder;
    private final byte[] buffer = new byte[CHUNK];
    private final ByteBuffer wide = ByteBuffer.wrap(buffer, 0, 0);
    private final CharBuffer chars = CharBuffer.allocate(CHUNK);
    private ByteBuffer narrow = ByteBuffer.allocate(0);
    private long bytesRead;

    WideText(InputStream in, Charset encoding) {
        this.in = in;
        decoder = encoding.newDecoder();
    }

    /** By the byte-order mark, or else by the zero bytes that a start in ASCII has. Null for any other content. */
    static @Nullable Charset encodingOf(byte[] head) {
        int zeros = 0;
        for (int i = 0; i < HEAD_BYTES; i++) {
            zeros = zeros << 1 | (i < head.length && head[i] == 0 ? 1 : 0);
        }
        if (Compression.holds(head, 0, 0xFF, 0xFE, 0, 0) || zeros == 0b0111) {
            return Charset.forName("UTF-32LE");
        }
        if (Compression.holds(head, 0, 0, 0, 0xFE, 0xFF) || zeros == 0b1110) {
            return Charset.forName("UTF-32BE");
        }
        if (Compression.holds(head, 0, 0xFF, 0xFE) || zeros == 0b0101) {
            return StandardCharsets.UTF_16LE;
        }
        return Compression.holds(head, 0, 0xFE, 0xFF) || zeros == 0b1010 ? StandardCharsets.UTF_16BE : null;
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        if (!refill()) {
            return -1;
        }
        int count = Math.min(length, narrow.remaining());
        narrow.get(target, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private boolean refill() throws IOException {
        while (!narrow.hasRemaining()) {
            CoderResult result = decoder.decode(wide, chars.clear(), false);
            if (chars.flip().hasRemaining()) {
                narrow = ByteBuffer.wrap(chars.toString().getBytes(StandardCharsets.UTF_8));
            } else if (result.isError()) {
                throw fault("not valid " + decoder.charset());
            } else if (!readMore()) {
                if (wide.hasRemaining()) {
                    throw fault("truncated inside a " + decoder.charset() + " character");
                }
                return false;
            }
        }
        return true;
    }

    private boolean readMore() throws IOException {
        int kept = wide.remaining();
        wide.compact().flip();
        int count = in.read(buffer, kept, CHUNK - kept);
        wide.limit(kept + Math.max(count, 0));
        bytesRead += Math.max(count, 0);
        return count >= 0;
    }

    private TraceFormatException fault(String cause) {
        return new TraceFormatException("byte " + (bytesRead - wide.remaining()), cause);
    }
}
