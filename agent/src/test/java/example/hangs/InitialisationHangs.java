package example.hangs;

import java.util.concurrent.Phaser;

/** Deadlocks on the initialisation of classes. */
@SuppressWarnings("ClassInitializationDeadlock") // They are meant to.
final class InitialisationHangs {
    private static final Phaser MUTUAL = new Phaser(2);
    private static final Phaser SUBCLASS = new Phaser(2);
    private static final Phaser MONITOR = new Phaser(2);

    private InitialisationHangs() {}

    static final class Left {
        static {
            MUTUAL.arriveAndAwaitAdvance();
            use(new Right());
        }
    }

    static final class Right {
        static {
            MUTUAL.arriveAndAwaitAdvance();
            use(new Left());
        }
    }

    static class Base {
        static {
            SUBCLASS.arriveAndAwaitAdvance();
            // Nothing shows that the other thread has begun with the subclass, except that it stops there.
            awaitStandstill("subclass-1");
            use(new Derived());
        }
    }

    static final class Derived extends Base {}

    static final class Locking {
        static {
            MONITOR.arriveAndAwaitAdvance();
            synchronized (MONITOR) {
                Thread.onSpinWait();
            }
        }
    }

    /** The lambda is a method of the class, which no other thread may call yet. */
    static final class Forking {
        static {
            Thread helper = new Thread(() -> use(null), "lambda-1");
            helper.start();
            try {
                helper.join();
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    static void start() {
        Scene.start("mutual", scene -> use(new Left()), scene -> use(new Right()));
        Scene.start("lambda", scene -> use(new Forking()));
        Scene.start("subclass", scene -> use(new Base()), scene -> {
            SUBCLASS.arriveAndAwaitAdvance();
            Class.forName(Derived.class.getName());
        });
        Scene.start("initialiser", scene -> use(new Locking()), scene -> {
            synchronized (MONITOR) {
                MONITOR.arriveAndAwaitAdvance();
                use(new Locking());
            }
        });
    }

    private static void use(Object unused) {}

    private static void awaitStandstill(String name) {
        for (int seen = 0; seen < 20; ) {
            boolean there = Thread.getAllStackTraces().entrySet().stream()
                    .anyMatch(thread -> thread.getKey().getName().equals(name)
                            && thread.getValue().length > 0
                            && thread.getValue()[0].getMethodName().equals("forName0"));
            seen = there ? seen + 1 : 0;
            Stalls.sleep(20);
        }
    }
}
