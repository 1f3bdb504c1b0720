package example.constructs;

import static example.constructs.Catalogue.handOver;
import static example.constructs.Catalogue.poll;
import static example.constructs.Catalogue.start;
import static example.constructs.Catalogue.until;

import example.untraced.Gate;
import example.untraced.HeldUp;
import example.untraced.Library;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.stream.Stream;

/** The ordering rules of the language. */
final class LanguageConstructs {
    private static volatile Object published;
    private static Object guarded;

    private volatile long ready;
    private volatile long unrelated;
    private boolean flag;

    private LanguageConstructs() {}

    static void addTo(Catalogue all) {
        monitors(all);
        volatiles(all);
        threads(all);
        initialisers(all);
    }

    private static void monitors(Catalogue all) {
        all.add("synchronized block", probe -> underMonitor(probe, new Flag()));
        all.add("synchronized method", probe -> {
            LanguageConstructs object = new LanguageConstructs();
            poll(probe, () -> object.raise(false), object::isRaised);
        });
        all.add("static synchronized method", probe -> poll(probe, () -> swap(probe), () -> holds(probe)));
        all.add("synchronized method left by exception", probe -> {
            LanguageConstructs object = new LanguageConstructs();
            poll(probe, () -> expectFailure(() -> object.raise(true)), object::isRaised);
        });
        all.add("synchronized block left by exception", probe -> {
            LanguageConstructs object = new LanguageConstructs();
            Runnable failing = () -> {
                synchronized (object) {
                    object.flag = true;
                    throw new IllegalStateException();
                }
            };
            poll(probe, () -> expectFailure(failing), object::isRaised);
        });
        all.add("wait and notify", probe -> {
            Object monitor = new Object();
            Gate waiting = new Gate();
            Library notified = new Library();
            Catalogue.Step notifier = () -> {
                waiting.await();
                synchronized (monitor) {
                    notified.set();
                    monitor.notifyAll();
                }
            };
            handOver(probe, notifier, () -> {
                synchronized (monitor) {
                    waiting.open();
                    while (!notified.isSet()) {
                        monitor.wait();
                    }
                }
            });
        });
    }

    private static void volatiles(Catalogue all) {
        all.add("volatile field", probe -> {
            LanguageConstructs object = new LanguageConstructs();
            poll(probe, () -> object.ready = 1, () -> object.ready == 1);
        });
        all.add("static volatile field", probe -> poll(probe, () -> published = probe, () -> published == probe));
        all.add("another volatile field", probe -> {
            LanguageConstructs object = new LanguageConstructs();
            Probe early = new Probe(false);
            DataConstructs.apart(
                    () -> {
                        early.before();
                        object.ready = 1;
                    },
                    () -> {
                        until(() -> probe.racy ? object.unrelated == 0 : object.ready == 1);
                        early.read();
                    });
        });
        all.add("volatile field of untraced code", probe -> {
            Library library = new Library();
            poll(probe, library::setVolatile, library::isSetVolatile);
        });
    }

    private static void threads(Catalogue all) {
        all.add("start", probe -> {
            probe.before();
            Thread thread = start(probe::read);
            probe.after();
            thread.join();
        });
        all.add("join", probe -> afterEnd(probe, thread -> thread.join(probe.racy ? 1 : 0)));
        all.add("join after a thread was not yet alive", probe -> {
            Gate looked = new Gate();
            Thread thread = Catalogue.start(() -> {
                looked.await();
                probe.write();
            });
            HeldUp.beforeStart(thread);
            looked.open();
            thread.join(probe.racy ? 1 : 0);
            probe.read();
            thread.join();
        });
        all.add("isAlive", probe -> afterEnd(probe, thread -> until(() -> thread.isAlive() == probe.racy)));
        all.add(
                "isAlive by method reference",
                probe -> afterEnd(probe, thread -> {
                    until(() -> Stream.of(thread).anyMatch(Thread::isAlive) == probe.racy);
                }));
        all.add(
                "getState",
                probe -> afterEnd(probe, thread -> {
                    until(() -> thread.getState() == Thread.State.TERMINATED || probe.racy);
                }));
        all.add("interrupt seen by polling", probe -> interrupt(probe, () -> until(Thread::interrupted)));
        all.add("interrupt seen by sleep", probe -> interrupt(probe, () -> Thread.sleep(Long.MAX_VALUE)));
        all.add(
                "interrupt seen by wait",
                probe -> interrupt(probe, () -> {
                    synchronized (probe) {
                        until(() -> {
                            probe.wait();
                            return false;
                        });
                    }
                }));
    }

    /** Each run defines the classes afresh, since a class is initialised only once. */
    private static void initialisers(Catalogue all) {
        String variable = "example\\.constructs\\.Initialised\\$Settings\\.limit@\\d+";
        for (String way : List.of("static field", "static method", "reflection")) {
            all.add("class initialisation and " + way, variable, probe -> {
                Class<?> type = new FreshLoader().loadClass(Initialised.class.getName());
                Catalogue.Program program =
                        (Catalogue.Program) type.getConstructor(String.class).newInstance(way);
                program.run(probe);
            });
        }
    }

    static void underMonitor(Probe probe, Flag flag) throws InterruptedException {
        poll(
                probe,
                () -> {
                    synchronized (flag) {
                        flag.set();
                    }
                },
                () -> {
                    synchronized (flag) {
                        return flag.isSet();
                    }
                });
    }

    private static void afterEnd(Probe probe, Waiter waiter) throws Exception {
        Thread thread = start(probe::write);
        waiter.await(thread);
        probe.read();
        thread.join();
    }

    private static void interrupt(Probe probe, Catalogue.Step blocked) throws InterruptedException {
        Thread thread = start(() -> {
            try {
                blocked.run();
                probe.read();
            } catch (InterruptedException e) {
                probe.read();
            }
        });
        probe.before();
        thread.interrupt();
        probe.after();
        thread.join();
    }

    private static void expectFailure(Runnable failing) {
        try {
            failing.run();
        } catch (IllegalStateException expected) {
            return;
        }
        throw new AssertionError("no exception");
    }

    private synchronized void raise(boolean fail) {
        flag = true;
        if (fail) {
            throw new IllegalStateException();
        }
    }

    private synchronized boolean isRaised() {
        return flag;
    }

    private static synchronized void swap(Object value) {
        guarded = value;
    }

    private static synchronized boolean holds(Object value) {
        return guarded == value;
    }

    private interface Waiter {
        void await(Thread thread) throws Exception;
    }

    private static final class FreshLoader extends URLClassLoader {
        FreshLoader() {
            super(new URL[] {Probe.class.getProtectionDomain().getCodeSource().getLocation()});
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith(Initialised.class.getName())) {
                return super.loadClass(name, resolve);
            }
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
        }
    }
}
