package example.constructs;

/** A traced plain field. */
public class Flag {
    private boolean set;

    public void set() {
        set = true;
    }

    public boolean isSet() {
        return set;
    }
}
