package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.RefusedEventException;
import dev.shortrace.detectors.Repair;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.internal.collection.Pacing;
import dev.shortrace.detectors.internal.orderings.Locking;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RepairTest {
    private static final String UNLOGGED_WAIT = "A|acq(l) A|w(x) B|acq(l) B|w(x) B|rel(l) A|w(x) A|rel(l)";

    @Property(tries = 1500, seed = "9")
    void theRacesAreThoseOfTheTraceWithItsRepairsWrittenOut(@ForAll Algorithm algorithm, @ForAll Random random)
            throws IOException {
        List<Event> trace = RandomTraces.illFormed(random, 20 + random.nextInt(100));
        long window = ExactnessTest.window(random, trace.size());
        Rewrite rewrite = new Rewrite(trace);

        Run run = new Run(Run.settings(algorithm, window), random.nextBoolean() ? Run.EAGER : Pacing.STANDARD)
                .feedRestoringAt(trace, random.nextInt(trace.size()));

        assertThat(run.pairs())
                .as("window %d of %s", window, trace)
                .isEqualTo(new Oracle(rewrite.events, algorithm)
                        .nearestRaces(Settings.ALL).stream()
                                .map(pair ->
                                        new Oracle.Pair(rewrite.origin(pair.first()), rewrite.origin(pair.second())))
                                .filter(pair -> pair.second() - pair.first() < window)
                                .toList());
    }

    @Example
    void eachKindIsCountedWithItsFirstPlace() {
        Run run = new Run(Settings.DEFAULT)
                .feed(UNLOGGED_WAIT)
                .feed(UNLOGGED_WAIT)
                .feed("C|rel(m)");

        assertThat(run.races).isEmpty();
        assertThat(run.summary().repairs())
                .containsExactly(
                        new Repair(Repair.Kind.ACQUIRE_OF_HELD_LOCK, 2, "B", "l", 2),
                        new Repair(Repair.Kind.RELEASE_OF_UNHELD_LOCK, 14, "C", "m", 1));
    }

    @Example
    void strictModeRefusesAndCanGoOnAfterAGap() {
        Run run = new Run(Settings.DEFAULT.withStrict(true));

        assertThatThrownBy(() -> run.feed(UNLOGGED_WAIT))
                .isInstanceOf(RefusedEventException.class)
                .hasMessageStartingWith("event 2: B acquires l, which another thread holds");
        assertThat(run.summary().events()).isEqualTo(2);
        assertThat(run.gap(7).feed("A|rel(l) A|w(y) B|w(y)").pairs()).containsExactly(new Oracle.Pair(8, 9));
    }

    @Example
    void locksNestUpToTheLimit() {
        Run run = new Run(Settings.DEFAULT)
                .feed(IntStream.range(0, Locking.MAX_DEPTH)
                        .mapToObj(i -> new Event("A", Op.ACQUIRE, "l" + i, ""))
                        .toList())
                .feed("A|rel(l0) A|acq(l0) A|acq(l5)");

        assertThatThrownBy(() -> run.feed("A|acq(m)"))
                .isInstanceOf(RefusedEventException.class)
                .hasMessage("event 1027: A holds more than 1024 locks at once, which is the limit");
    }

    /** A well-formed trace in which each repair is spelled as releases, acquires and signals. */
    private static final class Rewrite {
        final List<Event> events = new ArrayList<>();
        private final List<Integer> origins = new ArrayList<>();
        private final Map<String, String> owners = new HashMap<>();

        /** By thread, a lock for each time that it believes it has entered it. */
        private final Map<String, List<String>> entered = new HashMap<>();

        Rewrite(List<Event> trace) {
            for (int i = 0; i < trace.size(); i++) {
                rewrite(trace.get(i));
                origins.addAll(Collections.nCopies(events.size() - origins.size(), i));
            }
        }

        int origin(long index) {
            return origins.get((int) index);
        }

        private void rewrite(Event event) {
            String thread = event.thread();
            String lock = event.operand();
            List<String> own = entered.computeIfAbsent(thread, name -> new ArrayList<>());
            own.stream()
                    .filter(name -> !owners.containsKey(name))
                    .distinct()
                    .toList()
                    .forEach(name -> take(thread, name));
            if (event.op() == Op.ACQUIRE) {
                own.add(lock);
                String holder = owners.getOrDefault(lock, thread);
                if (!holder.equals(thread)) {
                    leave(holder, lock);
                    add(holder, Op.VOLATILE_WRITE, "hard " + lock);
                }
                if (!owners.containsKey(lock)) {
                    take(thread, lock);
                }
            } else if (event.op() != Op.RELEASE) {
                events.add(event);
            } else if (!own.remove(lock)) {
                add(thread, Op.VOLATILE_WRITE, "hard " + lock);
            } else if (!own.contains(lock) && thread.equals(owners.get(lock))) {
                leave(thread, lock);
            }
        }

        private void take(String thread, String lock) {
            owners.put(lock, thread);
            add(thread, Op.ACQUIRE, lock);
            add(thread, Op.VOLATILE_READ, "hard " + lock);
        }

        private void leave(String thread, String lock) {
            owners.remove(lock);
            add(thread, Op.RELEASE, lock);
        }

        private void add(String thread, Op op, String operand) {
            events.add(new Event(thread, op, operand, ""));
        }
    }
}
