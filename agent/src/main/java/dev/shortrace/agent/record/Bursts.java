package dev.shortrace.agent.record;

import java.util.SplittableRandom;

/** When to record. Rests vary at random, so that bursts do not keep step with anything periodic in the program. */
public final class Bursts {
    private final double share;
    private final long lengthNanos;
    private final SplittableRandom random = new SplittableRandom();

    /** Records for this share of the time, above 0 and up to 1, in bursts of this length. */
    public Bursts(double share, long lengthNanos) {
        this.share = share;
        this.lengthNanos = lengthNanos;
    }

    public boolean isContinuous() {
        return share >= 1;
    }

    long lengthNanos() {
        return isContinuous() ? Long.MAX_VALUE : lengthNanos;
    }

    /** The rest that a burst earns by the time that it really took. */
    long restNanos(long burstNanos) {
        return (long) (burstNanos * (1 - share) / share * random.nextDouble(0.5, 1.5));
    }
}
