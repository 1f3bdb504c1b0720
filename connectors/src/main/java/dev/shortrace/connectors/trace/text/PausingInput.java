package dev.shortrace.connectors.trace.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A stream that can tell a pause from its end, which {@link InputStream#available()} cannot. */
final class PausingInput extends InputStream {
    private final InputStream in;

    /** The next byte, being waited for on another thread. */
    private @Nullable FutureTask<Integer> ahead;

    PausingInput(InputStream in) {
        this.in = in;
    }

    /** Whether the stream neither has a byte nor ends within the time. */
    boolean pauses(long millis) throws IOException {
        if (ahead == null) {
            if (in.available() > 0) {
                return false;
            }
            ahead = new FutureTask<>(new NextByte(in));
            Thread waiter = new Thread(ahead, "shortrace-input");
            waiter.setDaemon(true);
            waiter.start();
        }
        return await(ahead, millis) == null;
    }

    @Override
    public int read() throws IOException {
        if (ahead == null) {
            return in.read();
        }
        Integer next = await(ahead, Long.MAX_VALUE);
        ahead = null;
        return next == null ? -1 : next;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (ahead == null || length == 0) {
            return in.read(target, offset, length);
        }
        int next = read();
        target[offset] = (byte) next;
        return next < 0 ? -1 : 1;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private static @Nullable Integer await(FutureTask<Integer> task, long millis) throws IOException {
        try {
            return task.get(millis, TimeUnit.MILLISECONDS);
        } catch (TimeoutException silent) {
            return null;
        } catch (ExecutionException failure) {
            throw failure.getCause() instanceof IOException cause ? cause : new IOException(failure.getCause());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while waiting for input");
        }
    }

    private static final class NextByte implements Callable<Integer> {
        private final InputStream in;

        NextByte(InputStream in) {
            this.in = in;
        }

        @Override
        public Integer call() throws IOException {
            return in.read();
        }
    }
}
