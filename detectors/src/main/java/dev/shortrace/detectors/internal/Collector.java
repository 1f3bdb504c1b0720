package dev.shortrace.detectors.internal;

import java.io.IOException;

/**
 * The framework's <i>collect</i>: decides when to reclaim and how much. It collects in batches, when the footprint has
 * doubled, so its cost for each event is constant. Over the budget it gives up, in this order: history older than the
 * window, the older part of the window, and everything, as at a gap. None of these can make a report false.
 */
final class Collector {
    private static final long MIN_GROWTH = 1 << 20;

    /** A small state may grow by up to this much, which costs little memory and saves most sweeps. */
    private static final long SMALL = 6 << 20;

    private static final double LONG_LEAP = 96 << 20;

    /** No table may come near 2^31 cells. */
    private static final long MAX_BUDGET = 5L << 30;

    private final State state;
    private final Ordering ordering;
    private final SuppressionFilter filter;
    private final Tally tally;
    private final Sweep sweep;
    private final Pacing pacing;
    private final int oldestTime;
    private final long budget;
    private long threshold;

    Collector(State state, Ordering ordering, SuppressionFilter filter, Tally tally, long maxState, Pacing pacing) {
        this.state = state;
        this.ordering = ordering;
        this.filter = filter;
        this.tally = tally;
        this.pacing = pacing;
        sweep = new Sweep(state, ordering);
        oldestTime = pacing.eager() ? 0 : pacing.oldestTime();
        // The rest of the limit is room for the tally and for arrays, which grow by half.
        budget = Math.min(maxState / 8 * 5, MAX_BUDGET);
        threshold = Math.min(budget, MIN_GROWTH);
    }

    boolean due() {
        return state.footprint.bytes > threshold || state.now >= oldestTime;
    }

    void collect() {
        long bytes = state.footprint.bytes;
        double leap = leap((double) bytes);
        if (!ordering.local && state.now < oldestTime && leap > 1.2) {
            // Too little has expired to be worth a sweep.
            threshold = (long) ((double) bytes * leap);
            state.reserve(1.1 * leap);
            return;
        }
        reclaim();
        cutHistory();
        narrowWindow();
        invalidate();
        bytes = state.footprint.bytes;
        threshold = Math.min(budget, bytes + Math.max(Math.max(bytes, MIN_GROWTH), Math.min(3 * bytes, SMALL)));
    }

    /**
     * The factor by which to grow toward the size of two windows. Few steps leave little garbage, and bounded ones waste
     * little on a trace that ends early.
     */
    private double leap(double bytes) {
        double step = Math.min(5, Math.max(1.5, LONG_LEAP / bytes));
        return Math.min(step, Math.min(2.0 * state.window / state.now, (double) budget / bytes));
    }

    /** Forgets everything, and goes on at the given index. */
    void restartAt(long index) {
        state.restartAt(index);
        invalidate();
    }

    private void invalidate() {
        ordering.ideal.invalidate();
        filter.invalidate();
    }

    private void reclaim() {
        int oldest = state.now - pacing.maxAge();
        int start = state.windowStart();
        int horizon = ordering.horizon(start);
        if (start < oldest) {
            tally.countNarrowing(pacing.maxAge() + 1);
        } else if (horizon < oldest) {
            tally.historyCuts++;
        }
        sweep.run(Math.max(start, oldest), Math.max(horizon, oldest));
    }

    private boolean crowded() {
        return state.footprint.bytes > budget / 4 * 3;
    }

    /** Keeps a quarter of the history; if that is too much, a quarter of that; and then none. */
    private void cutHistory() {
        for (int attempt = 0; crowded() && state.windowStart() > 1; attempt++) {
            int start = state.windowStart();
            sweep.run(start, attempt < 2 ? start - start / 4 : start);
            tally.historyCuts++;
        }
    }

    /** The window grows back by itself, so a burst costs only the races that span it. */
    private void narrowWindow() {
        while (crowded()) {
            int kept = (int) ((state.now - 1) * (0.55 * (double) budget / (double) state.footprint.bytes));
            tally.countNarrowing(kept + 1);
            if (kept == 0) {
                state.restartAt(state.index(state.now));
            } else {
                sweep.run(state.now - kept, state.now - kept);
            }
        }
    }

    void save(StateOutput out) throws IOException {
        out.writeLong(threshold);
    }

    void restore(StateInput in) throws IOException {
        threshold = Math.min(budget, in.readCount());
    }
}
