package dev.shortrace.connectors.wire;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/** Writes this JVM's trace file into a {@link Spool}. One thread at a time. */
public final class SpoolOutput extends OutputStream {
    private static final int SEGMENT_BYTES = 4 << 20;

    /** How many segments may wait for a reader that has begun. */
    static final int MAX_AHEAD = 16;

    private final File folder;
    private final long reader;
    private final int segmentBytes;
    private OutputStream out;
    private long segment;
    private long written;

    public SpoolOutput(Path spool) throws IOException {
        this(spool, SEGMENT_BYTES);
    }

    SpoolOutput(Path spool, int segmentBytes) throws IOException {
        this.segmentBytes = segmentBytes;
        try (InputStream in = new FileInputStream(spool.resolve(Spool.READER).toFile())) {
            reader = Long.parseLong(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        }
        folder = newFolder(spool);
        try (OutputStream jvm = new FileOutputStream(new File(folder, Spool.JVM))) {
            jvm.write((System.getProperty("user.dir") + "\n" + System.getProperty("sun.java.command", ""))
                    .getBytes(StandardCharsets.UTF_8));
        }
        out = new FileOutputStream(segment(0));
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    /** Blocks while the reader is far behind, and fails once the reader has gone. */
    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (written >= segmentBytes) {
            out.close();
            awaitRoom();
            out = new FileOutputStream(segment(++segment));
            written = 0;
        }
        out.write(bytes, offset, length);
        written += length;
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    private void awaitRoom() throws IOException {
        while (Spool.isAlive(reader)) {
            if (!segment(segment + 1 - MAX_AHEAD).exists() || !new File(folder, Spool.READING).exists()) {
                return;
            }
            // An interrupt from the program would end every pause at once.
            Thread.interrupted();
            LockSupport.parkNanos(Spool.POLL_NANOS);
        }
        throw new IOException("the process that read the trace has ended");
    }

    private File segment(long number) {
        return new File(folder, Long.toString(number));
    }

    /** A long build may give one process id to several JVMs. */
    private static File newFolder(Path spool) throws IOException {
        for (int earlier = 0; ; earlier++) {
            File folder =
                    spool.resolve(ProcessHandle.current().pid() + "-" + earlier).toFile();
            if (folder.mkdir()) {
                return folder;
            }
            if (!folder.exists()) {
                throw new IOException("cannot make the folder " + folder);
            }
        }
    }
}
