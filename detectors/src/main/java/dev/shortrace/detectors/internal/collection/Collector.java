package dev.shortrace.detectors.internal.collection;

import dev.shortrace.detectors.internal.orderings.Ordering;
import dev.shortrace.detectors.internal.reporting.Losses;
import dev.shortrace.detectors.internal.reporting.Reporting;
import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import dev.shortrace.detectors.internal.storage.Timeline;
import java.io.IOException;

/**
 * The framework's <i>collect</i>: decides when to reclaim and how much. It collects in batches, when the footprint has
 * doubled, so its cost for each event is constant. Over the budget it gives up, in this order: history older than the
 * window, the older part of the window, and everything, as at a gap. None of these can make a report false.
 */
public final class Collector {
    private static final long MIN_GROWTH = 1 << 20;

    /** A small state may grow by up to this much, which costs little memory and saves most sweeps. */
    private static final long SMALL = 6 << 20;

    private static final double LONG_LEAP = 96 << 20;

    /** No table may come near 2^31 cells. */
    private static final long MAX_BUDGET = 5L << 30;

    private final State state;
    private final Ordering ordering;
    private final Timeline timeline;
    private final Retention retention;
    private final Reporting reporting;
    private final Losses losses;
    private final Sweep sweep;
    private final Pacing pacing;
    private final int oldestTime;
    private long budget;
    private long threshold;

    public Collector(
            State state, Ordering ordering, Retention retention, Reporting reporting, long maxState, Pacing pacing) {
        this.state = state;
        this.ordering = ordering;
        this.retention = retention;
        this.reporting = reporting;
        losses = reporting.losses;
        timeline = state.timeline;
        this.pacing = pacing;
        sweep = new Sweep(state, retention, losses);
        oldestTime = pacing.eager() ? 0 : pacing.oldestTime();
        budget = budgetFor(maxState);
        threshold = Math.min(budget, MIN_GROWTH);
    }

    /** The bytes that tables may use. The rest of the limit is room for the tally and for arrays, which grow by half. */
    public static long budgetFor(long maxState) {
        return Math.min(maxState / 8 * 5, MAX_BUDGET);
    }

    /** The limit under which tables of the given size are not crowded, with a quarter to spare. */
    public static long maxStateFor(double bytes) {
        return (long) (bytes * 1.25 * 4 / 3 * 8 / 5);
    }

    /** Changes the bytes that the tables may use. */
    public void limitTo(long bytes) {
        budget = bytes;
        threshold = Math.min(threshold, bytes);
    }

    /** The footprint that the tables stay within until the next collection. */
    public long threshold() {
        return threshold;
    }

    public boolean due() {
        return state.footprint.bytes > threshold || timeline.now >= oldestTime;
    }

    public void collect() {
        long bytes = state.footprint.bytes;
        double leap = leap((double) bytes);
        if (retention.keepsWholeWindow() && timeline.now < oldestTime && leap > 1.2) {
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
        return Math.min(step, Math.min(2.0 * timeline.window / timeline.now, (double) budget / bytes));
    }

    /** Forgets everything, and goes on at the given index. */
    public void restartAt(long index) {
        state.restartAt(index);
        invalidate();
    }

    private void invalidate() {
        ordering.ideal.invalidate();
        reporting.invalidate();
        state.reindex();
    }

    private void reclaim() {
        int oldest = timeline.now - pacing.maxAge();
        int start = timeline.windowStart();
        int horizon = ordering.horizon(state.lockGraph.neededFrom(start));
        if (start < oldest) {
            losses.countNarrowing(pacing.maxAge() + 1);
        } else if (horizon < oldest) {
            losses.historyCuts++;
        }
        sweep.run(Math.max(start, oldest), Math.max(horizon, oldest));
    }

    private boolean crowded() {
        return state.footprint.bytes > budget / 4 * 3;
    }

    /** Keeps a quarter of the history; if that is too much, a quarter of that; and then none. */
    private void cutHistory() {
        for (int attempt = 0; crowded() && timeline.windowStart() > 1; attempt++) {
            int start = timeline.windowStart();
            sweep.run(start, attempt < 2 ? start - start / 4 : start);
            losses.historyCuts++;
        }
    }

    /** The window grows back by itself, so a burst costs only the races that span it. */
    private void narrowWindow() {
        while (crowded()) {
            int kept = (int) ((timeline.now - 1) * (0.55 * (double) budget / (double) state.footprint.bytes));
            losses.countNarrowing(kept + 1);
            losses.bytesPerEvent =
                    Math.max(losses.bytesPerEvent, state.footprint.bytes / Math.max(1, timeline.now - 1) + 1);
            if (kept == 0) {
                state.restartAt(timeline.index(timeline.now));
            } else {
                sweep.run(timeline.now - kept, timeline.now - kept);
            }
        }
    }

    public void save(StateOutput out) throws IOException {
        out.writeLong(threshold);
    }

    public void restore(StateInput in) throws IOException {
        threshold = Math.min(budget, in.readCount());
    }
}
