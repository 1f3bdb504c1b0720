package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** The deadlocks of a well-formed trace, from the definition. */
final class DeadlockOracle {
    private final List<Event> trace;
    private final Oracle oracle;

    /** Each attempt, with the locks that its thread holds. */
    private final Map<Integer, Set<String>> attempts = new LinkedHashMap<>();

    DeadlockOracle(List<Event> trace) {
        this.trace = trace;
        oracle = new Oracle(trace, Algorithm.SYNCP);
        Map<String, Integer> last = new HashMap<>();
        IntStream.range(0, trace.size()).forEach(i -> last.put(trace.get(i).thread(), i));
        Map<String, List<String>> held = new HashMap<>();
        for (int i = 0; i < trace.size(); i++) {
            Event event = trace.get(i);
            List<String> own = held.computeIfAbsent(event.thread(), thread -> new ArrayList<>());
            boolean waits = event.op() == Op.ACQUIRE
                    ? !event.has(Actions.TRY)
                    : event.op() == Op.REQUEST && last.get(event.thread()) == i;
            if (waits && !own.isEmpty() && !own.contains(event.operand())) {
                attempts.put(i, Set.copyOf(own));
            }
            if (event.op() == Op.ACQUIRE) {
                own.add(event.operand());
            } else if (event.op() == Op.RELEASE) {
                own.remove(event.operand());
            }
        }
    }

    /** Whether each of the events, in this order, can be left waiting for a lock that the next one's thread holds. */
    boolean isDeadlock(int... cycle) {
        for (int i = 0; i < cycle.length; i++) {
            Set<String> next = attempts.getOrDefault(cycle[(i + 1) % cycle.length], Set.of());
            if (!next.contains(trace.get(cycle[i]).operand())) {
                return false;
            }
        }
        return Arrays.stream(cycle)
                                .mapToObj(i -> trace.get(i).thread())
                                .distinct()
                                .count()
                        == cycle.length
                && Arrays.stream(cycle).noneMatch(oracle.closure(cycle)::get);
    }

    /** The attempts that end a short deadlock of two threads, or of at most three. */
    Set<Long> ends(long window, boolean three) {
        Set<Long> ends = new TreeSet<>();
        for (int last : attempts.keySet()) {
            List<Integer> before = attempts.keySet().stream()
                    .filter(i -> i < last && last - i < window)
                    .toList();
            if (before.stream()
                    .anyMatch(i ->
                            isDeadlock(i, last) || (three && before.stream().anyMatch(j -> isDeadlock(i, j, last))))) {
                ends.add((long) last);
            }
        }
        return ends;
    }
}
