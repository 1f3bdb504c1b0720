package dev.shortrace.cli.console;

/** The process's exit statuses. */
public final class ExitStatus {
    public static final int OK = 0;
    public static final int FAILURE = 1;
    public static final int BAD_INPUT = 2;
    public static final int RACES = 66;

    /** The reader of standard output left, as with {@code | head}; what a shell reports for SIGPIPE. */
    public static final int OUTPUT_CLOSED = 141;

    private ExitStatus() {}
}
