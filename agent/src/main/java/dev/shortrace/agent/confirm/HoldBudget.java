package dev.shortrace.agent.confirm;

import java.time.Duration;

/** The time that holds may take, as a token bucket that fills by the budget each minute. The caller synchronises. */
final class HoldBudget {
    private static final double MINUTE_NANOS = 60e9;

    private final double millisAMinute;
    private final int longestHold;

    /** A quarter of the budget may be spent at once, so that holds are spread over the minute. */
    private final double capacity;

    private double left;
    private long filledAt;

    HoldBudget(Duration aMinute, Duration longestHold, long nowNanos) {
        this.millisAMinute = (double) aMinute.toMillis();
        this.longestHold = (int) Math.min(longestHold.toMillis(), aMinute.toMillis());
        this.capacity = Math.max(this.longestHold, millisAMinute / 4);
        this.left = capacity;
        this.filledAt = nowNanos;
    }

    /**
     * Takes the time for one hold, and returns its milliseconds, or 0 if too little is left.
     *
     * @param reserve the share of the bucket, from 0 to 1, that must stay for holds with better chances
     */
    int take(double reserve, long nowNanos) {
        left = Math.min(capacity, left + (nowNanos - filledAt) * millisAMinute / MINUTE_NANOS);
        filledAt = nowNanos;
        if (left < longestHold + reserve * (capacity - longestHold)) {
            return 0;
        }
        left -= longestHold;
        return longestHold;
    }

    /** A hold has ended early, or has overrun if the milliseconds are negative. */
    void giveBack(double millis) {
        left = Math.min(capacity, left + millis);
    }
}
