package example.untraced;

/** Stands for a thread that is held up between the hook for a store and the store. */
public final class HeldUp {
    private HeldUp() {}

    public static void beforeStore(Object array, int index) {
        try {
            Class.forName("java.lang.ShortraceData")
                    .getMethod("writeElement", Object.class, int.class, int.class)
                    .invoke(null, array, index, 1);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the agent has no such hook", e);
        }
    }
}
