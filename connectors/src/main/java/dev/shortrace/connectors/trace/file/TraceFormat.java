package dev.shortrace.connectors.trace.file;

import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.rapidbin.RapidBinReader;
import dev.shortrace.connectors.trace.text.TextReader;
import dev.shortrace.connectors.wire.TraceFileReader;
import java.io.InputStream;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The formats of trace files. */
public enum TraceFormat {
    STD(".std"),
    RAPIDBIN(".data"),
    ROADRUNNER(".rr"),
    CSV(".csv"),
    /** This project's own: the batches of the events topic, one after another. */
    BINARY(".srb");

    private final String suffix;

    TraceFormat(String suffix) {
        this.suffix = suffix;
    }

    /** The format that a name such as {@code a.std} or {@code a.std.gz} suggests. */
    public static @Nullable TraceFormat ofName(String fileName) {
        String plain = Compression.withoutSuffix(fileName).toLowerCase(Locale.ROOT);
        for (TraceFormat format : values()) {
            if (plain.endsWith(format.suffix)) {
                return format;
            }
        }
        return null;
    }

    boolean isText() {
        return this != RAPIDBIN && this != BINARY;
    }

    TraceReader reader(InputStream in, Consumer<String> notes) {
        return switch (this) {
            case STD -> TextReader.std(in, notes);
            case RAPIDBIN -> new RapidBinReader(in);
            case ROADRUNNER -> TextReader.roadRunner(in);
            case CSV -> TextReader.csv(in, notes);
            case BINARY -> new TraceFileReader(in);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
