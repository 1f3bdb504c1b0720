package example.constructs;

import static example.constructs.Catalogue.unchecked;

import example.constructs.Catalogue.Step;
import example.programs.VirtualThreads;
import java.util.concurrent.SynchronousQueue;

/** Virtual threads, from Java 21 on. */
final class VirtualThreadConstructs {
    private VirtualThreadConstructs() {}

    static void addTo(Catalogue all) {
        ExecutorConstructs.executor(all, "virtual thread per task", VirtualThreads::executor);
        all.add("virtual thread start", probe -> {
            probe.before();
            Thread thread = start(probe::read);
            probe.after();
            thread.join();
        });
        all.add("virtual thread join", probe -> {
            Thread thread = start(probe::write);
            thread.join(probe.racy ? 1 : 0);
            probe.read();
            thread.join();
        });
        all.add("virtual thread interrupt", probe -> {
            Thread thread = start(() -> {
                try {
                    Thread.sleep(Long.MAX_VALUE);
                } catch (InterruptedException e) {
                    probe.read();
                }
            });
            probe.before();
            thread.interrupt();
            probe.after();
            thread.join();
        });
        all.add("virtual threads that park", probe -> {
            SynchronousQueue<Probe> queue = new SynchronousQueue<>();
            Thread taker = start(() -> queue.take().read());
            Thread giver = start(() -> {
                probe.before();
                queue.put(probe);
                probe.after();
            });
            taker.join();
            giver.join();
        });
    }

    private static Thread start(Step step) {
        return VirtualThreads.start(unchecked(step));
    }
}
