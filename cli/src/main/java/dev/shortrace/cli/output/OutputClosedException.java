package dev.shortrace.cli.output;

import java.io.IOException;

/** Whoever read the output has left, as {@code head} does. The command ends without a message. */
public final class OutputClosedException extends IOException {
    private static final long serialVersionUID = 1L;

    OutputClosedException(IOException cause) {
        super("the output was closed", cause);
    }
}
