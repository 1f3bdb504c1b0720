package dev.shortrace.cli.command;

/** The process's exit statuses. */
public final class ExitStatus {
    public static final int OK = 0;
    public static final int FAILURE = 1;
    public static final int BAD_INPUT = 2;
    public static final int RACES = 66;

    private ExitStatus() {}
}
