package example.constructs;

import example.untraced.Gate;

/**
 * The variable that a construct hands from one thread to another. The giver calls {@link #before} and {@link #after}
 * around its release, and the taker calls {@link #read} after its acquire. The race-free program writes before the
 * release. The racy one writes after it, and lets nothing but the read happen meanwhile.
 */
public final class Probe {
    public final boolean racy;
    private final Gate written = new Gate();
    private final Gate seen = new Gate();
    private int value;

    Probe(boolean racy) {
        this.racy = racy;
    }

    public void before() {
        if (!racy) {
            value = 1;
        }
    }

    public void after() {
        if (racy) {
            value = 1;
            written.open();
            seen.await();
        }
    }

    /** For a construct whose release is the end of the giver's task. Its racy program does not wait for that. */
    public void write() {
        before();
        after();
    }

    public void read() {
        if (racy) {
            written.await();
        }
        int got = value;
        seen.open();
        if (got != 1) {
            throw new AssertionError("the construct did not hand the value over");
        }
    }
}
