package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.OptimisticReaders;
import dev.shortrace.agent.hooks.ThreadStart;
import dev.shortrace.agent.hooks.Threads;
import org.jspecify.annotations.Nullable;

/** The threads of the program. A thread keeps the name that it had when it was first seen. */
final class ThreadTable {
    private static final int LONGEST_NAME = 200;

    private final WeakTable<ThreadState> table = new WeakTable<>();

    /** The latest state for each hash of a thread's id. */
    private final @Nullable ThreadState[] recent = new ThreadState[1024];

    private long count;
    private long stretch = 1;

    ThreadState of(Thread javaThread) {
        int slot = (int) Threads.id(javaThread) & (recent.length - 1);
        ThreadState thread = recent[slot];
        if (thread == null || !thread.refersTo(javaThread)) {
            thread = table.find(javaThread);
            if (thread == null) {
                collectStarts();
                thread = findOrAdd(javaThread);
            }
            recent[slot] = thread;
        }
        if (thread.stretch != stretch) {
            thread.beginStretch(stretch, stretch > 1 && OptimisticReaders.mayHaveOpenRead(javaThread));
        }
        return thread;
    }

    void collectStarts() {
        for (ThreadStart start = ThreadStart.takeAll(); start != null; start = start.next()) {
            ThreadState thread = findOrAdd(start.thread);
            if (thread.origin.isEmpty()) {
                thread.origin = StackTraces.origin(start.stack);
            }
        }
    }

    void beginStretch() {
        stretch++;
    }

    boolean isInThisStretch(ThreadState thread) {
        return thread.stretch == stretch;
    }

    ThreadState findOrAdd(Thread javaThread) {
        ThreadState thread = table.find(javaThread);
        if (thread != null) {
            return thread;
        }
        count++;
        // A thread that attaches from native code has no name or id while it constructs its own Thread.
        String name = javaThread.getName();
        long id = Threads.id(javaThread);
        String shown =
                name == null || name.isEmpty() ? "thread" : name.substring(0, Math.min(name.length(), LONGEST_NAME));
        return table.add(javaThread, new ThreadState(javaThread, count, shown + (id == 0 ? "#n" + count : "#" + id)));
    }
}
