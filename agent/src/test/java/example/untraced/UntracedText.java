package example.untraced;

/** An object whose text, for all that the agent can tell, depends on what other threads have done. */
public final class UntracedText {
    @Override
    public String toString() {
        return "text";
    }
}
