package dev.shortrace.agent.hang;

import dev.shortrace.agent.hang.Wait.Mode;
import dev.shortrace.agent.record.TextEvent;
import dev.shortrace.agent.record.TraceNames;
import dev.shortrace.agent.record.TraceNames.HeldLock;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A hang as an observed group: for each thread an acquire of the lock that the one before it wants, then its own request.
 * The watch makes it, and the recorder asks for its events.
 */
final class HangGroup {
    /** What one event is taken to need besides its callers, in characters. */
    private static final int EVENT_WITHOUT_CALLERS = 500;

    private final List<Wait> cycle;

    /** The classes that are locked as monitors, whose names a sample does not tell. */
    private final Map<LockId, String> classLocks = new HashMap<>();

    private final List<Predicate<Object>> lockTests = new ArrayList<>();

    HangGroup(List<Wait> cycle, JdkInternals jdk) {
        this.cycle = cycle;
        for (Wait wait : cycle) {
            lockTests.add(wait.lock()::isOf);
            if (wait.lock().className().equals(Class.class.getName())) {
                jdk.loadedClasses().stream()
                        .filter(wait.lock()::isOf)
                        .forEach(type -> classLocks.put(wait.lock(), type.getTypeName() + ".class"));
            }
        }
    }

    List<TextEvent> events(TraceNames names) {
        int size = cycle.size();
        int room = TextEvent.LARGEST_GROUP / (2 * size) - EVENT_WITHOUT_CALLERS;
        List<@Nullable HeldLock> recorded = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            recorded.add(names.heldLock(cycle.get(i).holder().thread(), lockTests.get(i)));
        }
        List<TextEvent> events = new ArrayList<>();
        String thread = "";
        for (int i = 0; i < size; i++) {
            int before = (i + size - 1) % size;
            Wait held = cycle.get(before);
            Wait wanted = cycle.get(i);
            HeldLock taken = recorded.get(before);
            thread = names.thread(wanted.waiter().thread());
            events.add(new TextEvent(
                    thread,
                    action(Op.ACQUIRE, held.mode() == Mode.HELD_BY_READER),
                    name(before, recorded, names),
                    HangSites.holding(held.holder(), frameOf(held), taken, room)));
            events.add(new TextEvent(
                    thread,
                    action(Op.REQUEST, wanted.mode() == Mode.WANTS_READ_LOCK),
                    name(i, recorded, names),
                    HangSites.waiting(wanted.waiter(), recorded.get(i), room)));
        }
        events.add(new TextEvent(thread, action(Op.END, false), "", ""));
        return events;
    }

    private static int action(Op op, boolean shared) {
        return op.code() | Actions.OBSERVED | (shared ? Actions.SHARED : 0);
    }

    /** A lock that the recorder has not numbered goes by its identity hash. */
    private String name(int index, List<@Nullable HeldLock> allRecorded, TraceNames names) {
        Wait wait = cycle.get(index);
        HeldLock recorded = allRecorded.get(index);
        LockId lock = wait.lock();
        String type = lock.className();
        return switch (lock.kind()) {
            case MONITOR ->
                recorded != null ? recorded.name() : classLocks.getOrDefault(lock, type + "@" + lock.hash());
            case SYNCHRONIZER -> recorded != null ? recorded.name() : outerClass(type) + "@" + lock.hash();
            // The writer in the queue waits for the lock itself.
            case QUEUE -> name((index + 1) % cycle.size(), allRecorded, names) + ".<queue>";
            case INITIALISATION -> type + "." + Frames.INITIALISER;
            case THREAD_END -> names.thread(wait.holder().thread()) + ".<end>";
        };
    }

    private static String outerClass(String name) {
        return name.substring(0, name.indexOf('$'));
    }

    /** The index of the holder's frame that has the lock, or -1. */
    private static int frameOf(Wait wait) {
        List<StackTraceElement> stack = wait.holder().stack();
        for (int i = 0; i < stack.size() && wait.lock().kind() == LockId.Kind.INITIALISATION; i++) {
            if (stack.get(i).getMethodName().equals(Frames.INITIALISER)
                    && stack.get(i).getClassName().equals(wait.lock().className())) {
                return i;
            }
        }
        return wait.holder().held().getOrDefault(wait.lock(), -1);
    }
}
