package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Witness;
import dev.shortrace.detectors.internal.collection.Pacing;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Runs each witness as a schedule, on a machine that knows only what each kind of event needs. */
class WitnessTest {
    @Property(tries = 1500, seed = "8")
    void everyWitnessIsALegalReordering(@ForAll Random random) {
        List<Event> trace = RandomTraces.wellFormed(random, 20 + random.nextInt(130));
        long window = ExactnessTest.window(random, trace.size());

        executesAll(
                new Run(Run.settings(Algorithm.SYNCP, window), random.nextBoolean() ? Run.EAGER : Pacing.STANDARD)
                        .feed(trace),
                trace);
    }

    @Example
    void aRaceThatALockHidShowsTheSectionLeftOut() {
        Run run = new Run(Run.settings(Algorithm.SYNCP, 10))
                .feed("A|w(x)|1 A|acq(l)|2 A|rel(l)|3 B|acq(l)|4 B|rel(l)|5 B|w(x)|6");

        assertThat(run.races.get(0).witness())
                .isEqualTo(new Witness(
                        0,
                        List.of(new Witness.Progress("B", 4)),
                        0,
                        List.of(new Section("A", "l", "2", 1, 2), new Section("B", "l", "4", 3, 4))));
    }

    static void executesAll(Run run, List<Event> trace) {
        executesAll(run.races, trace);
    }

    static void executesAll(List<Race> races, List<Event> trace) {
        for (Race race : races) {
            execute(race.witness(), List.of(race.first().index(), race.second().index()), trace);
        }
    }

    /** Runs the schedule, checks that the given events are then next, and returns the holder of each lock. */
    static Map<String, List<String>> execute(Witness witness, List<Long> next, List<Event> trace) {
        Map<String, Long> through = new HashMap<>();
        witness.threads().forEach(progress -> through.put(progress.thread(), progress.through()));
        BitSet done = new BitSet();
        Map<String, List<String>> holders = new HashMap<>();
        for (int i = 0; i < trace.size(); i++) {
            Event event = trace.get(i);
            if (i < witness.from() || i <= through.getOrDefault(event.thread(), -1L)) {
                boolean legal = isNext(i, trace, done) && seesTheSame(i, trace, done) && locks(event, holders);
                assertThat(legal).as("event %d in %s of %s", i, witness, trace).isTrue();
                done.set(i);
            }
        }
        for (long index : next) {
            assertThat(!done.get((int) index) && isNext((int) index, trace, done))
                    .as("event %d is next after %s of %s", index, witness, trace)
                    .isTrue();
        }
        return holders;
    }

    private static boolean isNext(int index, List<Event> trace, BitSet done) {
        Event event = trace.get(index);
        for (int i = done.nextClearBit(0); i < index; i = done.nextClearBit(i + 1)) {
            Event waiting = trace.get(i);
            if (Oracle.precedes(waiting, event.thread())
                    || (event.op() == Op.JOIN && Oracle.precedes(waiting, event.operand()))
                    || (event.op() == Op.VOLATILE_READ && is(waiting, Op.VOLATILE_WRITE, event.operand()))) {
                return false;
            }
        }
        return true;
    }

    private static boolean seesTheSame(int index, List<Event> trace, BitSet done) {
        Event event = trace.get(index);
        for (int i = index - 1; i >= 0 && event.op() == Op.READ; i--) {
            if (is(trace.get(i), Op.WRITE, event.operand())) {
                return done.get(i);
            }
        }
        return true;
    }

    private static boolean locks(Event event, Map<String, List<String>> holders) {
        List<String> entries = holders.computeIfAbsent(event.operand(), lock -> new ArrayList<>());
        return switch (event.op()) {
            case ACQUIRE -> (entries.isEmpty() || entries.contains(event.thread())) && entries.add(event.thread());
            case RELEASE -> entries.remove(event.thread());
            default -> true;
        };
    }

    private static boolean is(Event event, Op op, String operand) {
        return event.op() == op && event.operand().equals(operand);
    }
}
