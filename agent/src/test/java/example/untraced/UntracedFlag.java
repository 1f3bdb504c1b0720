package example.untraced;

import example.constructs.Flag;

/** Overrides traced methods with untraced ones. */
public final class UntracedFlag extends Flag {
    private boolean own;

    @Override
    public void set() {
        own = true;
    }

    @Override
    public boolean isSet() {
        return own;
    }
}
