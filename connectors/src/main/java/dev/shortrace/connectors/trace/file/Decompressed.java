package dev.shortrace.connectors.trace.file;

import dev.shortrace.connectors.trace.TraceFormatException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.MemoryLimitException;

/** Compressed data as a stream. It gives what could be decoded before a fault, and then the fault and its place. */
final class Decompressed extends BlockInput {
    /** xz and zstd give nothing of a read that fails, so what is asked for at once bounds what is lost. */
    private static final int CHUNK = 1 << 16;

    private final Compression compression;
    private final InputStream source;
    private @Nullable InputStream decoder;
    private @Nullable TraceFormatException failure;
    private long delivered;

    private Decompressed(Compression compression, InputStream source) {
        this.compression = compression;
        this.source = new BufferedInputStream(source, CHUNK);
    }

    /** Typed as a plain stream, so that verifying a caller does not load this class and its libraries. */
    static InputStream of(Compression compression, InputStream source) {
        return new Decompressed(compression, source);
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        if (failure != null) {
            throw failure;
        }
        try {
            if (decoder == null) {
                decoder = Codecs.decoder(compression, source);
            }
            int count = decoder.read(target, offset, Math.min(length, CHUNK));
            delivered += Math.max(count, 0);
            return count;
        } catch (IOException | RuntimeException damage) {
            // These decoders count what they wrote to the target before they threw.
            long decoded = decoder instanceof CompressorInputStream counting ? counting.getBytesRead() : delivered;
            failure = new TraceFormatException("after " + decoded + " decompressed bytes", describe(damage));
            if (decoded <= delivered) {
                throw failure;
            }
            return (int) (decoded - delivered);
        }
    }

    @Override
    public void close() throws IOException {
        try (source) {
            if (decoder != null) {
                decoder.close();
            }
        }
    }

    private String describe(Exception damage) {
        String data = "the " + compression + " data is ";
        String detail = damage.getMessage();
        if (damage instanceof EOFException) {
            return data + "truncated";
        }
        if (detail == null || damage instanceof RuntimeException) {
            return data + "corrupt";
        }
        boolean tooLarge = damage instanceof MemoryLimitException || detail.contains("too much memory");
        return data + (tooLarge ? "over the memory limit (" : "truncated or corrupt (") + detail + ")";
    }
}
