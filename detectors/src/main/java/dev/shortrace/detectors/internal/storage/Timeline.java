package dev.shortrace.detectors.internal.storage;

/**
 * The present time of one trace, and the index of the event at each time.
 *
 * <p>Time counts the events that the trace has taken in. Time 1 is the <i>horizon</i>: what came before it is forgotten
 * and counts as time 0. Each collection moves the horizon, so 32 bits serve a trace of any length.
 *
 * <p>An event's index is its time plus {@link #base}. The own trace leaves events out, and so adds a further offset. Each
 * row gives that offset from some time on.
 */
public final class Timeline extends Table {
    /** The highest index at which a trace may resume. */
    public static final long MAX_INDEX = 1L << 62;

    private static final int FROM = 0;
    private static final int OFFSET_HIGH = 1;
    private static final int OFFSET_LOW = 2;
    private static final int LOW_BITS = 31;

    public long base = -1;

    /** The time of the event being taken in, or of the next one. */
    public int now = 1;

    /** Whether the start of the trace is missing, so that locks may be held unseen. */
    public boolean interrupted;

    public final int window;

    public Timeline(Footprint footprint, long window) {
        super(footprint, Column.TIME, Column.VALUE, Column.VALUE);
        this.window = (int) Math.min(window, Integer.MAX_VALUE);
    }

    /** The time of the oldest event that is in the window of the one at {@link #now}. */
    public int windowStart() {
        return windowStart(now);
    }

    /** The time of the oldest event that is in the window of the one at the given time. */
    public int windowStart(int time) {
        return Math.max(1, time - window + 1);
    }

    /** The index of the event at a time, or -1 if it is no longer known. */
    public long index(int time) {
        if (time == Integer.MIN_VALUE || (time < 1 && !isEmpty())) {
            return -1;
        }
        return base + time + offset(lastBefore(FROM, time + 1));
    }

    /** Gives the present event an index that may be higher than its time says. */
    public void setIndex(long index) {
        long offset = index - base - now;
        if (offset != offset(end - stride)) {
            int row = append(stride);
            cells[row + FROM] = now;
            cells[row + OFFSET_HIGH] = (int) (offset >>> LOW_BITS);
            cells[row + OFFSET_LOW] = (int) offset & Integer.MAX_VALUE;
        }
    }

    /** Marks the rows that give the offsets from the horizon on. */
    public void markFrom(int horizon) {
        for (int row = lastBefore(FROM, horizon + 1); row < end; row += stride) {
            live.mark(row);
        }
    }

    /** Makes the given time the horizon, once the tables have been compacted. */
    public void moveHorizon(int horizon) {
        base += horizon - 1;
        now -= horizon - 1;
    }

    public void restartAt(long index) {
        base = index - 1;
        now = 1;
        interrupted = true;
    }

    private long offset(int row) {
        return (long) cells[row + OFFSET_HIGH] << LOW_BITS | cells[row + OFFSET_LOW];
    }
}
