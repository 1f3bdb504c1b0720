package dev.shortrace.connectors.trace.file;

import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.connectors.trace.TraceReader;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A trace to be read: a file, a named pipe or standard input, in any format, compression and encoding.
 *
 * @param id the path as given, or {@link #STANDARD_INPUT}
 * @param format null to find it from the content
 */
public record TraceInput(String id, @Nullable TraceFormat format) {
    public static final String STANDARD_INPUT = "-";

    /** Reads a stream as a file would be read. Closing the reader closes the stream. */
    public static TraceReader read(InputStream in, @Nullable TraceFormat format) throws IOException {
        return new Content(in, format).reader(TraceReader.NO_NOTES);
    }

    /** As {@link #open(Consumer)}, for a trace that a program wrote. */
    public TraceReader open() throws IOException {
        return open(TraceReader.NO_NOTES);
    }

    /**
     * Waits for the first event, since that shows the format.
     *
     * @param notes is told, on the thread that reads, of each skipped line that may be a mistyped event
     * @throws TraceFormatException if the file cannot be opened or is no trace
     */
    public TraceReader open(Consumer<String> notes) throws IOException {
        return new Content(id.equals(STANDARD_INPUT) ? System.in : openFile(id), format).reader(notes);
    }

    /** Not {@code Files.newInputStream}, whose {@code available()} fails on a pipe. */
    static InputStream openFile(String path) throws TraceFormatException {
        try {
            return new FileInputStream(path);
        } catch (FileNotFoundException failure) {
            File file = new File(path);
            if (file.isDirectory() && file.canRead()) {
                throw new TraceFormatException("a folder with no trace in it");
            }
            throw new TraceFormatException(file.exists() ? "cannot open " + failure.getMessage() : "no such file");
        }
    }
}
