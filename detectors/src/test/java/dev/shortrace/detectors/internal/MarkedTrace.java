package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A random trace with marks, and the two traces that it stands for. */
final class MarkedTrace {
    private static final Event NOTHING = new Event("nobody", Op.DUMMY, "", "");

    final List<Event> events = new ArrayList<>();

    /** The full trace. An event that is not in it leaves a dummy, so that the indexes stay. */
    final List<Event> full = new ArrayList<>();

    final List<Event> own = new ArrayList<>();

    /** For each event of the own trace, its index in the whole. */
    final List<Long> indexes = new ArrayList<>();

    /** For each event of the own trace, the locks that its thread holds. A read lock starts with a question mark. */
    private final List<List<String>> locksets = new ArrayList<>();

    private final Map<String, List<String>> held = new HashMap<>();

    MarkedTrace(Random random, int length) {
        int[] kinds = {0, 0, Actions.INCIDENTAL, Actions.INCIDENTAL, Actions.ASSUMED};
        int[] accessKinds = {0, Actions.INCIDENTAL, Actions.OWN | Actions.INIT};
        Map<String, Integer> kindOfOperand = new HashMap<>();
        double queueing = random.nextDouble();
        add(NOTHING.with(Actions.OWN));
        for (Event plain : RandomTraces.wellFormed(random, length)) {
            String thread = plain.thread();
            Event event = new Event(thread, plain.op(), plain.operand(), "s" + random.nextInt(30));
            if (random.nextDouble() < queueing) {
                add(Event.of(thread, "vr+incidental", "queue", "queue" + random.nextInt(8)));
            }
            add(event.with(
                    event.isAccess()
                            ? (random.nextInt(4) == 0 ? accessKinds[random.nextInt(3)] : Actions.OWN)
                            : kindOfOperand.computeIfAbsent(
                                    event.operand(), name -> kinds[random.nextInt(kinds.length)])));
            if (random.nextDouble() < queueing) {
                add(Event.of(thread, "vw+incidental", "queue", ""));
            }
            if (random.nextInt(10) == 0) {
                boolean reading = held.getOrDefault(thread, List.of()).contains("?L0");
                add(Event.of(thread, (reading ? "rel" : "acq") + "+assumed+shared", "L0", ""));
            }
        }
    }

    private void add(Event event) {
        boolean shared = event.has(Actions.SHARED);
        if (!event.has(Actions.INCIDENTAL)) {
            List<String> locks = held.computeIfAbsent(event.thread(), thread -> new ArrayList<>());
            indexes.add((long) events.size());
            own.add(shared ? new Event(event.thread(), Op.DUMMY, "", "") : event);
            locksets.add(List.copyOf(locks));
            if (event.op() == Op.ACQUIRE) {
                locks.add((shared ? "?" : "") + event.operand());
            } else if (event.op() == Op.RELEASE) {
                locks.remove((shared ? "?" : "") + event.operand());
            }
        }
        full.add(event.has(Actions.ASSUMED) ? NOTHING : event);
        events.add(event);
    }

    /** Whether two events of the own trace may be the sides of a suspect, if that trace does not order them. */
    boolean maySuspect(int i, int j) {
        return isCandidate(own.get(i))
                && isCandidate(own.get(j))
                && !readerMeetsWriter(i, j)
                && !readerMeetsWriter(j, i);
    }

    private static boolean isCandidate(Event event) {
        return event.has(Actions.OWN) && !event.has(Actions.INIT);
    }

    private boolean readerMeetsWriter(int reader, int writer) {
        return locksets.get(reader).contains("?L0") && locksets.get(writer).contains("L0");
    }
}
