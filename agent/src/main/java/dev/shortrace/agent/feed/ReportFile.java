package dev.shortrace.agent.feed;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Follows the lines of a {@code jsonl} report. When the file is replaced or cut short, it begins again. */
final class ReportFile implements ReportSource {
    private static final long POLL_MILLIS = 100;

    /** The writer of a report may create it only once the program has started. */
    private static final int POLLS_BEFORE_MISSING = 20;

    private final Path file;
    private final byte[] block = new byte[8192];

    /** The line so far. Of one that is too long it keeps just enough for the parser to refuse it. */
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    private @Nullable Object identity;
    private long position;
    private long lineNumber = 1;
    private long pollsInVain;

    ReportFile(Path file) {
        this.file = file;
    }

    @Override
    public long read(BiConsumer<byte[], String> records) throws IOException {
        BasicFileAttributes attributes;
        try {
            attributes = Files.readAttributes(file, BasicFileAttributes.class);
        } catch (NoSuchFileException missing) {
            if (++pollsInVain < POLLS_BEFORE_MISSING) {
                return POLL_MILLIS;
            }
            throw new IOException("there is no such file", missing);
        }
        if (!attributes.isRegularFile()) {
            throw new IOException("it is not a regular file");
        }
        if (attributes.size() < position || !Objects.equals(identity, attributes.fileKey())) {
            identity = attributes.fileKey();
            position = 0;
            lineNumber = 1;
            line.reset();
        }
        if (attributes.size() > position) {
            readToEnd(records);
        }
        return POLL_MILLIS;
    }

    @Override
    public String toString() {
        return file.toString();
    }

    private void readToEnd(BiConsumer<byte[], String> records) throws IOException {
        // Unlike a channel, this class survives a program that interrupts every thread.
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            in.seek(position);
            for (int length = in.read(block); length > 0; length = in.read(block)) {
                position += length;
                split(length, records);
            }
        }
        // The last line of a report may have no line break.
        if (FindingParser.isWhole(line.toByteArray())) {
            endLine(records);
        }
    }

    private void split(int length, BiConsumer<byte[], String> records) {
        for (int i = 0; i < length; i++) {
            boolean indentation = line.size() == 0 && block[i] >= 0 && block[i] <= ' ';
            if (block[i] == '\n') {
                endLine(records);
                lineNumber++;
            } else if (!indentation && line.size() <= FindingParser.MAX_RECORD_BYTES) {
                line.write(block[i]);
            }
        }
    }

    private void endLine(BiConsumer<byte[], String> records) {
        if (line.size() > 0) {
            records.accept(line.toByteArray(), "line " + lineNumber);
            line.reset();
        }
    }
}
