package dev.shortrace.connectors.trace.file;

import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZInputStream;
import org.tukaani.xz.XZOutputStream;

/** The compression libraries, with their memory bounded. Every decoder reads concatenated streams to their end. */
final class Codecs {
    /** Enough for {@code xz -9}. */
    private static final int XZ_MEMORY_KIB = 66 << 10;

    private static final int XZ_PRESET = 3;

    private Codecs() {}

    static InputStream decoder(Compression compression, InputStream in) throws IOException {
        return switch (compression) {
            // The JDK's decoder stops without a word at a second member that is damaged, or late on a pipe.
            case GZIP ->
                GzipCompressorInputStream.builder()
                        .setInputStream(in)
                        .setDecompressConcatenated(true)
                        .get();
            case ZSTD -> new ZstdFrames(in);
            case XZ -> new XZInputStream(in, XZ_MEMORY_KIB);
            case BZIP2 -> new BZip2CompressorInputStream(in, true);
        };
    }

    static OutputStream encoder(Compression compression, OutputStream out) throws IOException {
        return switch (compression) {
            case GZIP -> new GZIPOutputStream(out, 1 << 16);
            case ZSTD -> new ZstdOutputStreamNoFinalizer(out).setChecksum(true);
            case XZ -> new XZOutputStream(out, new LZMA2Options(XZ_PRESET));
            case BZIP2 -> new BZip2CompressorOutputStream(out);
        };
    }
}
