package example.constructs;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** The constructs, each a racy and a race-free program in one. */
public final class Catalogue {
    private static final String PROBE = "example\\.constructs\\.Probe\\.value@\\d+";

    private final List<Construct> constructs = new ArrayList<>();

    /** @param variable a pattern for the variable on which the racy program races */
    public record Construct(String name, String variable, Program program) {}

    /** The program of one construct. */
    public interface Program {
        void run(Probe probe) throws Exception;
    }

    /** What one thread does. */
    public interface Step {
        void run() throws Exception;
    }

    private Catalogue() {}

    public static List<Construct> all(int javaVersion) {
        Catalogue catalogue = new Catalogue();
        DataConstructs.addTo(catalogue);
        StatefulConstructs.addTo(catalogue);
        ValueConstructs.addTo(catalogue);
        ArgumentConstructs.addTo(catalogue);
        WrapperConstructs.addTo(catalogue);
        MemoryConstructs.addTo(catalogue);
        LanguageConstructs.addTo(catalogue);
        HiddenDependencies.addTo(catalogue);
        MovableSections.addTo(catalogue);
        LockConstructs.addTo(catalogue);
        AtomicConstructs.addTo(catalogue);
        ConcurrentConstructs.addTo(catalogue);
        ChannelConstructs.addTo(catalogue);
        ExecutorConstructs.addTo(catalogue);
        if (javaVersion >= 21) {
            VirtualThreadConstructs.addTo(catalogue);
        }
        return catalogue.constructs;
    }

    void add(String name, Program program) {
        add(name, PROBE, program);
    }

    void add(String name, String variable, Program program) {
        constructs.add(new Construct(name, variable, program));
    }

    /** Hands the probe from one new thread to another. */
    static void handOver(Probe probe, Step release, Step acquire) throws InterruptedException {
        together(
                () -> {
                    probe.before();
                    release.run();
                    probe.after();
                },
                () -> {
                    acquire.run();
                    probe.read();
                });
    }

    /** As {@link #handOver}, with an acquire that is tried until it succeeds. */
    static void poll(Probe probe, Step release, Callable<Boolean> acquire) throws InterruptedException {
        handOver(probe, release, () -> until(acquire));
    }

    static void until(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            Thread.yield();
        }
    }

    public static void together(Step first, Step second) throws InterruptedException {
        Thread one = start(first);
        Thread other = start(second);
        one.join();
        other.join();
    }

    static Thread start(Step step) {
        Thread thread = new Thread(unchecked(step));
        thread.start();
        return thread;
    }

    static Runnable unchecked(Step step) {
        return () -> {
            try {
                step.run();
            } catch (Exception e) {
                throw new AssertionError(e);
            }
        };
    }
}
