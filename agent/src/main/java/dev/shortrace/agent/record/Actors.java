package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Optimists;
import dev.shortrace.agent.hooks.Start;
import dev.shortrace.agent.hooks.Threads;
import org.jspecify.annotations.Nullable;

/** The threads of the program. A thread keeps the name that it had when it was first seen. */
final class Actors {
    private static final int LONGEST_NAME = 200;

    private final WeakTable<Actor> table = new WeakTable<>();

    /** The latest actor for each hash of a thread's id. */
    private final @Nullable Actor[] recent = new Actor[1024];

    private long count;
    private long stretch = 1;

    Actor of(Thread thread) {
        int slot = (int) Threads.id(thread) & (recent.length - 1);
        Actor actor = recent[slot];
        if (actor == null || !actor.refersTo(thread)) {
            actor = table.find(thread);
            if (actor == null) {
                collectStarts();
                actor = findOrAdd(thread);
            }
            recent[slot] = actor;
        }
        if (actor.stretch != stretch) {
            actor.beginStretch(stretch, stretch > 1 && Optimists.isLoose(thread));
        }
        return actor;
    }

    void collectStarts() {
        for (Start start = Start.takeAll(); start != null; start = start.next()) {
            Actor actor = findOrAdd(start.thread);
            if (actor.origin.isEmpty()) {
                actor.origin = Places.origin(start.stack);
            }
        }
    }

    void beginStretch() {
        stretch++;
    }

    private Actor findOrAdd(Thread thread) {
        Actor actor = table.find(thread);
        if (actor != null) {
            return actor;
        }
        count++;
        // A thread that attaches from native code has no name or id while it constructs its own Thread.
        String name = thread.getName();
        long id = Threads.id(thread);
        String shown =
                name == null || name.isEmpty() ? "thread" : name.substring(0, Math.min(name.length(), LONGEST_NAME));
        return table.add(thread, new Actor(thread, count, shown + (id == 0 ? "#n" + count : "#" + id)));
    }
}
