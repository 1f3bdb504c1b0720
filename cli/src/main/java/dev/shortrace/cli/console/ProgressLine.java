package dev.shortrace.cli.console;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.description.Words;

/** One line on standard error that long work rewrites in place. It shows nothing unless that is a terminal. */
public final class ProgressLine {
    private static final long INTERVAL_NANOS = 250_000_000;
    private static final int WIDTH = 79;

    private final boolean terminal;

    private final long started = System.nanoTime();
    private long due = started + 4 * INTERVAL_NANOS;
    private boolean visible;

    /** Only the launcher can tell what standard error is. */
    public ProgressLine() {
        this(Boolean.getBoolean("shortrace.terminal"));
    }

    private ProgressLine(boolean terminal) {
        this.terminal = terminal;
    }

    /** A line that never shows, for when another program writes to the terminal. */
    public static ProgressLine hidden() {
        return new ProgressLine(false);
    }

    /** Shows how far a trace is, once the work has lasted a second and then a few times a second. Cheap to call. */
    public synchronized void events(String trace, long count) {
        if (terminal && System.nanoTime() - due >= 0) {
            due = System.nanoTime() + INTERVAL_NANOS;
            long seconds = (System.nanoTime() - started) / 1_000_000_000;
            show(Words.count(count, "event") + " after " + seconds + " s: " + trace);
        }
    }

    /** Shows a step such as "Starting Kafka" at once. */
    public synchronized void show(String text) {
        if (terminal) {
            String plain = PlainText.of(text);
            System.err.print("\r" + plain.substring(0, Math.min(plain.length(), WIDTH)) + "\033[K");
            visible = true;
        }
    }

    /** Wipes the line. Call it before printing anything else. */
    public synchronized void clear() {
        if (visible) {
            System.err.print("\r\033[K");
            visible = false;
        }
    }
}
