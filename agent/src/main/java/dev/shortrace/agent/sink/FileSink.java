package dev.shortrace.agent.sink;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes a trace file. */
public final class FileSink implements Sink {
    private final Path file;
    private final OutputStream out;

    public FileSink(Path file) throws IOException {
        this.file = file;
        try {
            Path folder = file.toAbsolutePath().getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            // Unlike a channel, this stream survives a program that interrupts every thread.
            out = new FileOutputStream(file.toFile());
        } catch (IOException e) {
            throw cannotWrite(e);
        }
    }

    @Override
    public void open() {}

    @Override
    public void write(byte[] batch, int events) throws IOException {
        try {
            out.write(batch);
        } catch (IOException e) {
            throw cannotWrite(e);
        }
    }

    @Override
    public long lost() {
        return 0;
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    private IOException cannotWrite(IOException cause) {
        return new IOException("cannot write " + file + ": " + cause.getMessage(), cause);
    }
}
