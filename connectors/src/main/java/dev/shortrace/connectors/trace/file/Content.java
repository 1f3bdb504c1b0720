package dev.shortrace.connectors.trace.file;

import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.rapidbin.RapidBinReader;
import dev.shortrace.connectors.trace.text.TextSniffer;
import dev.shortrace.connectors.wire.TraceFileReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a stream holds, found from its first bytes in three steps: compression, encoding, format. */
final class Content implements Closeable {
    private static final int BINARY_PROBE_BYTES = 512;

    private Rewindable in;
    private final @Nullable TraceFormat format;

    Content(InputStream source, @Nullable TraceFormat forced) {
        in = new Rewindable(source);
        Compression compression = Compression.ofContent(in.head(Compression.HEAD_BYTES));
        if (compression != null) {
            in = new Rewindable(Decompressed.of(compression, in.rewind()));
        }
        TraceFormat known = forced != null ? forced : binaryFormat();
        if (known == null || known.isText()) {
            Charset encoding = WideText.encodingOf(in.head(WideText.HEAD_BYTES));
            if (encoding != null) {
                in = new Rewindable(new WideText(in.rewind(), encoding));
            }
        }
        format = known != null ? known : textFormat();
    }

    boolean isTrace() {
        return format != null;
    }

    /** Unknown text is read as STD, whose parser says best what is wrong with it. */
    TraceReader reader(Consumer<String> notes) throws IOException {
        if (format == null && isBinary()) {
            close();
            throw new TraceFormatException(
                    "byte 0", "not a trace: binary data in no known format (a zip or tar archive must be unpacked)");
        }
        return (format == null ? TraceFormat.STD : format).reader(in.rewind(), notes);
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private @Nullable TraceFormat binaryFormat() {
        byte[] head = in.head(Integer.BYTES);
        if (TraceFileReader.recognizes(head)) {
            return TraceFormat.BINARY;
        }
        boolean rapidBin = head.length > 0
                && RapidBinReader.mayStartWith(head[0])
                && RapidBinReader.recognizes(in.head(RapidBinReader.HEAD_BYTES));
        return rapidBin ? TraceFormat.RAPIDBIN : null;
    }

    private @Nullable TraceFormat textFormat() {
        try {
            return switch (TextSniffer.sniff(in)) {
                case STD -> TraceFormat.STD;
                case CSV -> TraceFormat.CSV;
                case ROADRUNNER -> TraceFormat.ROADRUNNER;
                case UNKNOWN -> null;
            };
        } catch (IOException metAgainByTheReader) {
            return null;
        }
    }

    private boolean isBinary() {
        for (byte next : in.head(BINARY_PROBE_BYTES)) {
            if (next >= 0 && next < '\t') {
                return true;
            }
        }
        return false;
    }
}
