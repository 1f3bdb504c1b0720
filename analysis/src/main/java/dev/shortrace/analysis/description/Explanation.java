package dev.shortrace.analysis.description;

import dev.shortrace.analysis.grouping.Side;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Witness;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A finding's witness in words, the same in every format. The names in them are not yet escaped. */
public final class Explanation {
    private static final int OTHER_THREADS_NAMED = 4;

    private Explanation() {}

    /** A lock that the first thread released after its access and the second took before its own. */
    public record HandOver(Section earlier, Section later) {
        public String describe() {
            return "After its access, " + earlier.thread() + " released " + earlier.name() + " (event "
                    + earlier.released() + ") before " + later.thread() + " acquired it (event " + later.acquired()
                    + "). That ordered the accesses by luck: " + later.thread() + " can take the lock first.";
        }
    }

    /**
     * The hand-over that kept the accesses apart in the recorded run. Null if the witness shows none; the run may
     * still have ordered them through a third thread.
     */
    public static @Nullable HandOver handOver(Race race) {
        Witness witness = race.witness();
        if (witness == null) {
            return null;
        }
        List<Section> candidates = new ArrayList<>(witness.sections());
        candidates.addAll(race.second().locks());
        for (Section earlier : witness.sections()) {
            if (earlier.thread().equals(race.first().thread())
                    && earlier.released() > race.first().index()) {
                for (Section later : candidates) {
                    if (later.thread().equals(race.second().thread())
                            && later.lock().equals(earlier.lock())
                            && later.acquired() > earlier.released()
                            && later.acquired() < race.second().index()) {
                        return new HandOver(earlier, later);
                    }
                }
            }
        }
        return null;
    }

    /**
     * The steps after which both accesses are next in their threads. Empty if the race has no witness.
     *
     * @param whole whether to say how far each of the other threads runs
     */
    static List<String> schedule(Race race, boolean whole) {
        Witness witness = race.witness();
        if (witness == null) {
            return List.of();
        }
        List<Side> sides = Side.of(race);
        List<String> steps = start(witness);
        steps.add(race.first().thread() + " pauses just before its " + event(sides.get(0)) + ".");
        String others = otherThreads(sides, witness);
        if (!others.isEmpty()) {
            steps.add("Meanwhile, in the recorded order, " + (whole ? others : "other threads run part of the way")
                    + ".");
        }
        steps.add(race.second().thread() + " runs up to its " + event(sides.get(1))
                + ". Now either access can go first.");
        return steps;
    }

    /** The steps after which every thread of the cycle is at its attempt. Empty if the deadlock has no witness. */
    static List<String> schedule(Deadlock deadlock) {
        Witness witness = deadlock.witness();
        if (witness == null) {
            return List.of();
        }
        List<String> steps = start(witness);
        deadlock.waits().stream()
                .sorted(Comparator.comparingLong(Deadlock.Wait::index))
                .forEach(wait -> steps.add(
                        wait.thread() + " takes " + wait.held().name() + " and pauses just before it asks for "
                                + wait.name() + " (event " + wait.index() + ")."));
        String others = otherThreads(Side.of(deadlock), witness);
        if (!others.isEmpty()) {
            steps.add("Meanwhile, in the recorded order, " + others + ".");
        }
        steps.add("Now each of them asks for a lock that another holds.");
        return steps;
    }

    private static List<String> start(Witness witness) {
        List<String> steps = new ArrayList<>();
        if (witness.from() > 0) {
            steps.add("Everything before event " + witness.from() + " runs as recorded.");
        }
        return steps;
    }

    private static String event(Side side) {
        return side.action().word() + " (event " + side.index() + ")";
    }

    private static String otherThreads(List<Side> sides, Witness witness) {
        StringBuilder text = new StringBuilder();
        int named = 0;
        long unnamed = witness.omittedThreads();
        for (Witness.Progress progress : witness.threads()) {
            String thread = progress.thread();
            if (progress.through() < witness.from()
                    || sides.stream().anyMatch(side -> side.thread().equals(thread))) {
                continue;
            }
            if (named == OTHER_THREADS_NAMED) {
                unnamed++;
            } else {
                text.append(named == 0 ? "" : ", ").append(thread).append(named == 0 ? " runs" : "");
                text.append(" through event ").append(progress.through());
                named++;
            }
        }
        if (unnamed > 0) {
            text.append(named == 0 ? "" : ", and ").append(Words.count(unnamed, "more thread"));
            text.append(named > 0 ? "" : unnamed == 1 ? " runs" : " run").append(" part of the way");
        }
        return text.toString();
    }
}
