package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Random traces. Each draws its own mix of events, so that some are all races, some all locks, and some have the long
 * sections and one-time messages that make verdicts depend on the distant past.
 */
final class RandomTraces {
    private record Held(String thread, String lock) {}

    private final Random random;
    private final boolean wellFormed;
    private final List<Event> events = new ArrayList<>();
    private final List<String> running = new ArrayList<>();
    private final List<String> joined = new ArrayList<>();
    private final List<Held> held = new ArrayList<>();
    private final List<String> unread = new ArrayList<>();
    private final int locks;
    private final int variables;
    private final double stay;
    private final double[] weights = new double[9];
    private int names;

    private RandomTraces(Random random, boolean wellFormed) {
        this.random = random;
        this.wellFormed = wellFormed;
        locks = 1 + random.nextInt(4);
        variables = 1 + random.nextInt(5);
        stay = 0.8 * random.nextDouble();
        double[] scale = {3, 3, 2, 2, 2, 2, 0.5, 0.6, 0.1};
        for (int i = 0; i < weights.length; i++) {
            weights[i] = i >= 2 && random.nextInt(3) == 0 ? 0 : scale[i] * (0.1 + random.nextDouble());
        }
        for (int i = 2 + random.nextInt(4); i > 0; i--) {
            running.add("T" + names++);
        }
    }

    static List<Event> wellFormed(Random random, int length) {
        return new RandomTraces(random, true).generate(length);
    }

    /** Threads also acquire locks that others hold, and release locks that they do not. */
    static List<Event> illFormed(Random random, int length) {
        return new RandomTraces(random, false).generate(length);
    }

    /**
     * Nested sections in any order of locks, with just enough messages between threads to rule some cycles out. Some
     * acquires are only tried or have a request before them, and some threads end while they wait for a lock.
     */
    static List<Event> nested(Random random, int length) {
        RandomTraces traces = new RandomTraces(random, true);
        double messages = 0.25 * random.nextDouble();
        int locks = 2 + random.nextInt(5);
        String thread = traces.pick(traces.running);
        while (traces.events.size() < length) {
            thread = random.nextInt(6) == 0 || !traces.running.contains(thread) ? traces.pick(traces.running) : thread;
            if (random.nextDouble() >= messages) {
                traces.nest(thread, "L" + random.nextInt(locks), traces.events.size() > length - 15);
            } else if (random.nextInt(4) == 0) {
                traces.forkOrJoin(thread);
            } else {
                traces.add(
                        thread,
                        traces.pick(List.of(Op.READ, Op.WRITE, Op.VOLATILE_READ, Op.VOLATILE_WRITE)),
                        "V" + random.nextInt(4));
            }
        }
        return traces.events.subList(0, length);
    }

    /** Among the events of a random trace, many more threads pass on its signals. Most act once, and some return. */
    static List<Event> crowded(Random random, int length) {
        List<Event> events = new ArrayList<>();
        int visitors = 0;
        for (Event event : wellFormed(random, length)) {
            for (int i = events.isEmpty() ? random.nextInt(80) : 0; i >= 0; i--) {
                String visitor = "X" + (random.nextInt(5) == 0 ? random.nextInt(visitors + 1) : visitors++);
                int kind = random.nextInt(8);
                if (kind < 5) {
                    events.add(new Event(visitor, Op.VOLATILE_READ, "V" + random.nextInt(3), ""));
                }
                events.add(
                        kind == 0
                                ? new Event(visitor, Op.WRITE, "V0", "s0")
                                : new Event(visitor, Op.VOLATILE_WRITE, "V" + random.nextInt(3), ""));
            }
            events.add(event);
        }
        return events;
    }

    private void nest(String thread, String lock, boolean mayHang) {
        List<Held> own = held.stream().filter(h -> h.thread().equals(thread)).toList();
        if (own.size() > 2 || (!own.isEmpty() && random.nextInt(5) < 2 * own.size())) {
            Held last = own.get(random.nextInt(5) == 0 ? 0 : own.size() - 1);
            held.remove(last);
            add(thread, Op.RELEASE, last.lock());
        } else if (held.stream()
                .anyMatch(h -> h.lock().equals(lock) && !h.thread().equals(thread))) {
            add(thread, Op.REQUEST, lock);
            if (mayHang && running.size() > 1) {
                running.remove(thread);
            }
        } else {
            held.add(new Held(thread, lock));
            int action = Op.ACQUIRE.code() | (random.nextInt(12) == 0 ? Actions.TRY : 0);
            events.add(new Event(thread, action, lock, "s" + random.nextInt(4)));
        }
    }

    private List<Event> generate(int length) {
        String thread = pick(running);
        while (events.size() < length) {
            if (random.nextDouble() > stay || !running.contains(thread)) {
                thread = !held.isEmpty() && random.nextInt(3) == 0 ? pick(held).thread() : pick(running);
            }
            step(thread);
        }
        return events.subList(0, length);
    }

    private void step(String thread) {
        switch (weighted()) {
            case 0 -> acquire(thread, "L" + random.nextInt(locks));
            case 1 -> release(thread);
            case 2 -> add(thread, random.nextBoolean() ? Op.READ : Op.WRITE, "V" + random.nextInt(variables));
            case 3 -> message(thread);
            case 4 -> add(thread, Op.WRITE, "P" + (events.size() / 10 + random.nextInt(2)));
            case 5 -> accessUnderLock(thread);
            case 6 -> add(thread, random.nextBoolean() ? Op.VOLATILE_READ : Op.VOLATILE_WRITE, "V" + random.nextInt(2));
            case 7 -> forkOrJoin(thread);
            default -> add(thread, Op.BRANCH, "");
        }
    }

    private void acquire(String thread, String lock) {
        boolean taken =
                held.stream().anyMatch(h -> h.lock().equals(lock) && !h.thread().equals(thread));
        boolean again = held.contains(new Held(thread, lock));
        if (taken ? !wellFormed && random.nextInt(4) == 0 : !again || random.nextInt(6) == 0) {
            held.add(new Held(thread, lock));
            add(thread, Op.ACQUIRE, lock);
        }
    }

    private void release(String thread) {
        Held hold = new Held(thread, "L" + random.nextInt(locks));
        boolean lingers = hold.lock().equals("L1") && random.nextInt(4) > 0;
        if (!lingers && (held.remove(hold) || (!wellFormed && random.nextInt(20) == 0))) {
            add(thread, Op.RELEASE, hold.lock());
        }
    }

    private void message(String thread) {
        if (!unread.isEmpty() && random.nextBoolean()) {
            add(thread, Op.READ, unread.remove(random.nextInt(unread.size())));
        } else {
            unread.add("M" + events.size());
            add(thread, Op.WRITE, "M" + events.size());
        }
    }

    private void accessUnderLock(String thread) {
        String lock = "L" + random.nextInt(locks);
        if (held.contains(new Held(thread, lock)) || random.nextInt(30) == 0) {
            add(thread, random.nextInt(3) == 0 ? Op.READ : Op.WRITE, "G" + lock);
        }
    }

    private void forkOrJoin(String thread) {
        String other = pick(running);
        if (!joined.isEmpty() && random.nextInt(8) == 0) {
            running.add(joined.remove(random.nextInt(joined.size())));
        } else if (random.nextInt(8) == 0) {
            add(thread, random.nextBoolean() ? Op.FORK : Op.JOIN, "T" + random.nextInt(names));
        } else if (running.size() > 2 + random.nextInt(4) && !other.equals(thread)) {
            running.remove(other);
            joined.add(other);
            add(thread, Op.JOIN, other);
        } else {
            running.add("T" + names);
            add(thread, Op.FORK, "T" + names++);
        }
    }

    private int weighted() {
        double total = 0;
        int choice = 0;
        for (int i = 0; i < weights.length; i++) {
            total += weights[i];
            choice = random.nextDouble() * total < weights[i] ? i : choice;
        }
        return choice;
    }

    private <T> T pick(List<T> list) {
        return list.get(random.nextInt(list.size()));
    }

    private void add(String thread, Op op, String operand) {
        events.add(new Event(thread, op, operand, "s" + random.nextInt(4)));
    }
}
