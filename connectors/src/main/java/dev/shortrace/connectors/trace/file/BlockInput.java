package dev.shortrace.connectors.trace.file;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/** A stream that is defined by how it reads a block. */
abstract class BlockInput extends InputStream {
    /** Reads between one and {@code length} bytes, or returns -1 at the end. */
    abstract int readSome(byte[] target, int offset, int length) throws IOException;

    @Override
    public final int read() throws IOException {
        byte[] one = new byte[1];
        return readSome(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public final int read(byte[] target, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, target.length);
        return length == 0 ? 0 : readSome(target, offset, length);
    }
}
