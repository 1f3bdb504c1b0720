package example.untraced;

/** Makes one thread wait for another in a way that the agent cannot see. The tests exclude this package. */
public final class Gate {
    private boolean open;

    public void open() {
        open = true;
    }

    public void await() {
        while (!open) {
            // A native call, so the field is read again.
            Thread.yield();
        }
    }
}
