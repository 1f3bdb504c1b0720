package dev.shortrace.agent.sink;

import dev.shortrace.connectors.wire.SpoolOutput;
import java.io.IOException;
import java.nio.file.Path;

/** Passes the trace to {@code shortrace run}, which analyses it while the program runs. */
public final class SpoolSink implements Sink {
    private final SpoolOutput out;

    public SpoolSink(Path spool) throws IOException {
        out = new SpoolOutput(spool);
    }

    @Override
    public void open() {}

    @Override
    public void write(byte[] batch, int events) throws IOException {
        out.write(batch);
    }

    @Override
    public long lost() {
        return 0;
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
