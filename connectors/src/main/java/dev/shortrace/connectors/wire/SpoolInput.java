package dev.shortrace.connectors.wire;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;

/** Reads a JVM's trace file from a {@link Spool} as it grows, and deletes what it has read. It ends when the JVM has. */
public final class SpoolInput extends InputStream {
    private final Spool.Jvm jvm;
    private final OutputStream copy;
    private InputStream in;
    private long segment;
    private boolean ended;
    private volatile long lastSegment = Long.MAX_VALUE;

    /** {@code copy} gets every byte of the trace, and is closed with this stream. */
    public SpoolInput(Spool.Jvm jvm, OutputStream copy) throws IOException {
        this.jvm = jvm;
        this.copy = copy;
        in = Files.newInputStream(segment(0));
        Files.createFile(jvm.folder().resolve(Spool.READING));
    }

    /** Makes the stream end at what has been written so far, though the JVM may go on. Any thread may call it. */
    public void stopFollowing() {
        long last = 0;
        for (String name : Objects.requireNonNullElse(jvm.folder().toFile().list(), new String[0])) {
            last = name.matches("\\d+") ? Math.max(last, Long.parseLong(name)) : last;
        }
        lastSegment = Math.min(lastSegment, last);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public synchronized int read(byte[] bytes, int offset, int length) throws IOException {
        while (!ended) {
            int count = in.read(bytes, offset, length);
            if (count < 0) {
                // These are looked at before reading again, so that no last write slips in between.
                boolean over = segment >= lastSegment || !Spool.isAlive(jvm.pid());
                boolean hasNext = segment < lastSegment && Files.exists(segment(segment + 1));
                count = in.read(bytes, offset, length);
                if (count < 0) {
                    moveOn(hasNext, over);
                    continue;
                }
            }
            copy.write(bytes, offset, count);
            return count;
        }
        return -1;
    }

    /** Reads on to the end, so that the copy is whole and the JVM is never left waiting. */
    @Override
    public synchronized void close() throws IOException {
        try (copy) {
            transferTo(OutputStream.nullOutputStream());
        } finally {
            ended = true;
            in.close();
            Files.deleteIfExists(jvm.folder().resolve(Spool.READING));
        }
    }

    private void moveOn(boolean hasNext, boolean over) throws IOException {
        if (!hasNext && !over) {
            LockSupport.parkNanos(Spool.POLL_NANOS);
            return;
        }
        in.close();
        Files.delete(segment(segment));
        ended = !hasNext;
        if (hasNext) {
            in = Files.newInputStream(segment(++segment));
        }
    }

    private Path segment(long number) {
        return jvm.folder().resolve(Long.toString(number));
    }
}
