package example.hangs;

import java.io.IOException;
import java.util.concurrent.ThreadFactory;

/** Starts the hangs that its arguments name, and ends with its input. */
public final class Hangs {
    private Hangs() {}

    public static void main(String[] args) throws IOException, ReflectiveOperationException {
        for (String group : args) {
            switch (group) {
                case "stalls" -> Stalls.start();
                case "locks" -> LockHangs.start();
                case "classes" -> InitialisationHangs.start();
                case "virtual" -> LockHangs.cycles(virtualThreads(), "virtual ");
                default -> throw new IllegalArgumentException(group);
            }
        }
        System.in.readAllBytes();
    }

    private static ThreadFactory virtualThreads() throws ReflectiveOperationException {
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        return (ThreadFactory)
                Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    }
}
