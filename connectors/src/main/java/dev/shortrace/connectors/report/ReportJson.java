package dev.shortrace.connectors.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** A report as one line of JSON, as the reports topic carries it. docs/reference/reports.md lists the fields. */
public final class ReportJson {
    /** Rises only when a field changes its meaning. New fields and new record types leave it alone. */
    public static final int SCHEMA = 1;

    /** No record is longer, which leaves room for its key within Kafka's default limit of 1 MiB. */
    public static final int MAX_BYTES = 768 << 10;

    static final JsonFactory FACTORY = new JsonFactoryBuilder()
            .characterEscapes(new Escapes())
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .build();

    private ReportJson() {}

    /** The record in UTF-8, with no line break. One that would pass {@link #MAX_BYTES} is visibly shortened. */
    public static byte[] encode(Report report) {
        return encode(report, MAX_BYTES);
    }

    /** The record, shortened to {@code maxBytes} if it is longer. Even its shortest form may be longer than that. */
    public static byte[] encode(Report report, int maxBytes) {
        byte[] json = encodeWhole(report);
        return json.length <= maxBytes ? json : encodeWhole(ReportShortener.shorten(report, maxBytes));
    }

    /**
     * Reads a record, ignoring fields that it does not know.
     *
     * @throws ReportFormatException if it is not a report, or of a type or schema that this release does not know
     */
    public static Report decode(byte @Nullable [] json) throws ReportFormatException {
        if (json == null) {
            throw new ReportFormatException("the record is empty");
        }
        return ReportDecoder.decode(JsonFields.parse(json));
    }

    /** Whether a record says that it is this trace's summary, even if this release can read no more of it. */
    public static boolean isSummaryOf(String trace, byte @Nullable [] json) {
        if (json == null) {
            return false;
        }
        try {
            JsonFields record = JsonFields.parse(json);
            return record.text("type").equals("summary") && record.text("trace").equals(trace);
        } catch (ReportFormatException notAReport) {
            return false;
        }
    }

    /** A generator that escapes every character that {@link PlainText} would. Closing it closes {@code out}. */
    public static JsonGenerator generator(OutputStream out) throws IOException {
        return FACTORY.createGenerator(out);
    }

    static byte[] encodeWhole(Report report) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(0);
        try (JsonGenerator json = generator(bytes)) {
            new ReportEncoder(json).write(report);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** JSON lets through some characters that a terminal obeys. */
    private static final class Escapes extends CharacterEscapes {
        private static final long serialVersionUID = 1L;
        private static final int DELETE = 0x7f;

        private final int[] ascii = standardAsciiEscapesForJSON();

        Escapes() {
            ascii[DELETE] = ESCAPE_STANDARD;
        }

        @Override
        public int[] getEscapeCodesForAscii() {
            return ascii;
        }

        @Override
        public @Nullable SerializableString getEscapeSequence(int c) {
            return PlainText.isControl(c) ? new SerializedString(PlainText.escape((char) c)) : null;
        }
    }
}
