package example.programs;

import example.untraced.Gate;
import example.untraced.HeldUp;
import java.util.List;

/**
 * Only flags race. The reader touches the payload after it has seen the flag that the writer set inside its section, so
 * that section cannot be left out. The reader has looked at the flag before, which must not stand for the second look.
 */
public final class RacyFlag {
    private final Gate looked = new Gate();
    private final Gate set = new Gate();
    private final int[] ints = new int[3];
    private final long[] longs = new long[3];
    private final byte[] bytes = new byte[1];
    private boolean field;
    private int payload;

    private enum Way {
        FIELD,
        /** The two threads name the field through different classes. */
        STATIC_FIELD,
        ELEMENT,
        COPY,
        /** A third thread's write comes between the two in the trace, and has not happened when the flag is read. */
        OVERTAKEN
    }

    private RacyFlag() {}

    public static void main(String[] args) throws InterruptedException {
        HeldUp.beforeStore(new byte[1], 0);
        for (Way way : Way.values()) {
            new RacyFlag().run(way);
        }
    }

    private void run(Way way) throws InterruptedException {
        Gate disturbed = new Gate();
        Gate read = new Gate();
        Runnable disturber = () -> {
            set.await();
            if (way == Way.OVERTAKEN) {
                HeldUp.beforeStore(bytes, 0);
            }
            disturbed.open();
            read.await();
        };
        Runnable reader = () -> {
            boolean early = isRaised(way);
            looked.open();
            disturbed.await();
            if (early || !isRaised(way)) {
                throw new AssertionError("the flag was not raised in between");
            }
            read.open();
            read();
        };
        List<Thread> threads = List.of(new Thread(() -> write(way)), new Thread(disturber), new Thread(reader));
        threads.forEach(Thread::start);
        for (Thread thread : threads) {
            thread.join();
        }
    }

    private void write(Way way) {
        looked.await();
        payload = 1;
        synchronized (this) {
            raise(way);
        }
        set.open();
    }

    /** It calls no untraced code, as a switch on an enum would: that alone would keep the section in its place. */
    private void raise(Way way) {
        if (way == Way.FIELD) {
            field = true;
        } else if (way == Way.STATIC_FIELD) {
            Heir.inherited = true;
        } else if (way == Way.ELEMENT) {
            ints[1] = 1;
        } else if (way == Way.COPY) {
            System.arraycopy(new long[] {1, 1}, 0, longs, 1, 2);
        } else {
            bytes[0] = 1;
        }
    }

    private boolean isRaised(Way way) {
        return switch (way) {
            case FIELD -> field;
            case STATIC_FIELD -> Base.inherited;
            case ELEMENT -> ints[1] == 1;
            case COPY -> longs[2] == 1;
            case OVERTAKEN -> bytes[0] == 1;
        };
    }

    private void read() {
        synchronized (this) {
            Thread.onSpinWait();
        }
        payload++;
    }

    private static class Base {
        static boolean inherited;
    }

    private static final class Heir extends Base {}
}
