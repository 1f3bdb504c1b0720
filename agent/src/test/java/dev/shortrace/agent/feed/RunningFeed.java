package dev.shortrace.agent.feed;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A started feed, with what it has said so far. */
final class RunningFeed implements AutoCloseable {
    final BlockingQueue<String> warnings = new LinkedBlockingQueue<>();
    private final BlockingQueue<String> findings = new LinkedBlockingQueue<>();
    private final FindingFeed feed;

    RunningFeed(ReportSource source) {
        FindingListener listener = (first, second, variable, proved) ->
                findings.add(String.join(" ", proved ? "race" : "suspect", variable, first, second));
        feed = new FindingFeed(source, listener, warnings::add);
        feed.start();
    }

    static String record(String type, String variable) {
        return """
                {"type":"%s","variable":"%s","first":{"locks":[{"frame":"Other.lock"}],\
                "frame":"com.acme.A.get(A.java:1)"},"second":{"frame":"com.acme.B.put(B.java:2)"}}""".formatted(type, variable);
    }

    String nextFinding() throws InterruptedException {
        return findings.take();
    }

    String nextWarning() throws InterruptedException {
        return warnings.take();
    }

    long unreadableRecords() {
        return feed.unreadableRecords();
    }

    void interrupt() {
        feed.interrupt();
    }

    @Override
    public void close() {
        feed.close();
        feed.interrupt();
    }
}
