package dev.shortrace.cli.output;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where reports go. Unlike {@code System.out} it takes bytes as they are and does not swallow a failed write. */
public final class Destination extends OutputStream {
    private static final int BUFFER_BYTES = 64 << 10;
    private static final int FILE_TYPE_BITS = 0xf000;
    private static final int PIPE = 0x1000;

    private final OutputStream out;
    private final Path path;
    private final boolean standard;

    private Destination(OutputStream out, Path path, boolean standard) {
        this.out = out;
        this.path = path;
        this.standard = standard;
    }

    /** Standard output, buffered. Closing the stream only flushes it. */
    public static OutputStream standardOutput() {
        OutputStream out = new FileOutputStream(FileDescriptor.out);
        return new BufferedOutputStream(new Destination(out, Path.of("/dev/stdout"), true), BUFFER_BYTES);
    }

    /** Standard output that gets nothing until the stream is closed. The bytes wait in the given file. */
    public static OutputStream standardOutputOnClose(Path waiting) throws IOException {
        return new BufferedOutputStream(file(waiting)) {
            private boolean closed;

            @Override
            public void close() throws IOException {
                super.close();
                if (!closed) {
                    closed = true;
                    try (OutputStream standard = standardOutput()) {
                        Files.copy(waiting, standard);
                    }
                }
            }
        };
    }

    /** The file, emptied and buffered. */
    public static OutputStream file(Path file) throws IOException {
        OutputStream out = new FileOutputStream(file.toFile());
        return new BufferedOutputStream(new Destination(out, file, false), BUFFER_BYTES);
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            out.write(bytes, offset, length);
        } catch (IOException e) {
            if ("Broken pipe".equals(e.getMessage()) || isPipe()) {
                throw new OutputClosedException(e);
            }
            throw new IOException("cannot write " + (standard ? "standard output" : path) + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void close() throws IOException {
        if (!standard) {
            out.close();
        }
    }

    /** The system's message is in the user's language, so the kind of file is the surer sign. */
    private boolean isPipe() {
        try {
            return ((int) Files.getAttribute(path, "unix:mode") & FILE_TYPE_BITS) == PIPE;
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
    }
}
