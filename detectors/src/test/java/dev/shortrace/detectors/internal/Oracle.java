package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Op;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/** The races of a well-formed trace, from the definitions: sets of events, with no clocks and no forgetting. */
final class Oracle {
    /** A racy event and its partner. */
    record Pair(long first, long second) {}

    private final List<Event> trace;
    private final Algorithm algorithm;

    /** For each event, all that must have run before it is next in its thread. */
    private final List<BitSet> enabling = new ArrayList<>();

    /** For each event, itself and all that is ordered before it. */
    private final List<BitSet> past = new ArrayList<>();

    private final Map<String, List<Integer>> acquires = new HashMap<>();
    private final Map<Integer, Integer> releaseOf = new HashMap<>();

    Oracle(List<Event> trace, Algorithm algorithm) {
        this.trace = trace;
        this.algorithm = algorithm;
        Map<String, Integer> entries = new HashMap<>();
        for (int j = 0; j < trace.size(); j++) {
            Event event = trace.get(j);
            if (event.op() == Op.ACQUIRE && entries.merge(event.operand(), 1, Integer::sum) == 1) {
                acquires.computeIfAbsent(event.operand(), lock -> new ArrayList<>())
                        .add(j);
            } else if (event.op() == Op.RELEASE && entries.merge(event.operand(), -1, Integer::sum) == 0) {
                List<Integer> ofLock = acquires.get(event.operand());
                releaseOf.put(ofLock.get(ofLock.size() - 1), j);
            }
            link(j);
        }
    }

    private void link(int j) {
        Event event = trace.get(j);
        BitSet before = new BitSet();
        BitSet all = new BitSet();
        boolean seeksWrite = event.op() == Op.READ && algorithm != Algorithm.HB;
        for (int i = j - 1; i >= 0; i--) {
            Event earlier = trace.get(i);
            boolean sameOperand = earlier.operand().equals(event.operand());
            if (precedes(earlier, event.thread()) && !before.get(i)) {
                before.or(past.get(i));
            }
            boolean seen = seeksWrite && sameOperand && earlier.op() == Op.WRITE;
            seeksWrite &= !seen;
            boolean edge = switch (event.op()) {
                case JOIN -> precedes(earlier, event.operand());
                case VOLATILE_READ -> sameOperand && earlier.op() == Op.VOLATILE_WRITE;
                case ACQUIRE -> sameOperand && earlier.op() == Op.RELEASE && algorithm != Algorithm.SYNCP;
                default -> seen;
            };
            if (edge) {
                all.or(past.get(i));
            }
        }
        all.or(before);
        all.set(j);
        enabling.add(before);
        past.add(all);
    }

    /** Whether the event comes before all later events of the thread. */
    static boolean precedes(Event event, String thread) {
        return event.thread().equals(thread)
                || (event.op() == Op.FORK && event.operand().equals(thread));
    }

    boolean isRace(int i, int j) {
        Event first = trace.get(i);
        Event second = trace.get(j);
        boolean conflict = first.isAccess()
                && second.isAccess()
                && first.operand().equals(second.operand())
                && !first.thread().equals(second.thread())
                && (first.op() == Op.WRITE || second.op() == Op.WRITE);
        return i < j
                && conflict
                && !enabling.get(j).get(i)
                && !(algorithm == Algorithm.SYNCP && closure(i, j).get(i));
    }

    /** The smallest sync-preserving set that holds all that must run before each of the events. */
    BitSet closure(int... events) {
        BitSet set = new BitSet();
        for (int event : events) {
            set.or(enabling.get(event));
        }
        for (int size = -1; size != set.cardinality(); ) {
            size = set.cardinality();
            for (List<Integer> ofLock : acquires.values()) {
                int previous = -1;
                for (int acquire : ofLock) {
                    if (set.get(acquire)) {
                        if (previous >= 0) {
                            set.or(past.get(releaseOf.get(previous)));
                        }
                        previous = acquire;
                    }
                }
            }
        }
        return set;
    }

    List<Pair> nearestRaces(long window) {
        return nearestRaces(window, (first, second) -> true);
    }

    /** Each racy event with its nearest partner among the wanted ones. */
    List<Pair> nearestRaces(long window, BiPredicate<Event, Event> wanted) {
        List<Pair> pairs = new ArrayList<>();
        for (int j = 0; j < trace.size(); j++) {
            for (int i = j - 1; i >= 0 && j - i < window; i--) {
                if (wanted.test(trace.get(i), trace.get(j)) && isRace(i, j)) {
                    pairs.add(new Pair(i, j));
                    break;
                }
            }
        }
        return pairs;
    }
}
