package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.ShadowStack;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells which test a thread works for. That is the test which it runs or which started it. For any other thread, such as
 * one of a pool, it is the test that is running if there is only one.
 */
final class RunningTests {
    private final List<Test> running = new ArrayList<>();
    private int count;
    private int burst;

    /** One run of a test method. */
    static final class Test {
        final int serial;

        /** As {@code com.acme.ShopTest.buys}, in UTF-8. */
        final byte[] name;

        private final ThreadState thread;

        /** The test methods that its thread is in, since one may call another. It is 0 once the test is over. */
        private int depth = 1;

        private Test(int serial, String name, ThreadState thread) {
            this.serial = serial;
            this.name = name.getBytes(StandardCharsets.UTF_8);
            this.thread = thread;
        }
    }

    void begin(ThreadState thread, String name) {
        forgetIfInterrupted();
        Test own = runBy(thread);
        if (own != null) {
            own.depth++;
        } else {
            thread.test = new Test(++count, name, thread);
            running.add(thread.test);
        }
    }

    void end(ThreadState thread) {
        Test own = runBy(thread);
        if (own != null && --own.depth == 0) {
            running.remove(own);
        }
    }

    @Nullable
    Test of(ThreadState thread) {
        if (running.isEmpty() || forgetIfInterrupted()) {
            return null;
        }
        Test test = thread.test;
        if (test != null && test.depth > 0) {
            return test;
        }
        return running.size() == 1 ? running.get(0) : null;
    }

    private static @Nullable Test runBy(ThreadState thread) {
        Test test = thread.test;
        return test != null && test.depth > 0 && test.thread.equals(thread) ? test : null;
    }

    /** A test may have ended unseen while the ring was closed. Returns whether it has been. */
    private boolean forgetIfInterrupted() {
        if (burst == ShadowStack.burst()) {
            return false;
        }
        burst = ShadowStack.burst();
        for (Test test : running) {
            test.depth = 0;
        }
        running.clear();
        return true;
    }
}
