package example.untraced;

/** Calls hooks as if a thread were held up just after one, which no program can bring about at will. */
public final class HeldUp {
    private HeldUp() {}

    /** This thread has recorded a store, and has yet to make it. */
    public static void beforeStore(Object array, int index) {
        call("Data", "writeElement", new Class<?>[] {Object.class, int.class, int.class}, array, index, 1);
    }

    /** The start of the other thread has been recorded, and this thread finds that it is not alive yet. */
    public static void beforeStart(Thread other) {
        call("Order", "alive", new Class<?>[] {boolean.class, Object.class}, false, other);
    }

    private static void call(String type, String hook, Class<?>[] parameters, Object... arguments) {
        try {
            Class.forName("java.lang.Shortrace" + type)
                    .getMethod(hook, parameters)
                    .invoke(null, arguments);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the agent has no such hook", e);
        }
    }
}
