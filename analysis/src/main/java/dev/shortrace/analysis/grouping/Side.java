package dev.shortrace.analysis.grouping;

import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Suspect;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What one thread does in a finding: an access, or an attempt to take a lock.
 *
 * @param locks the locks that it holds, outermost first
 * @param origin where the thread was started, followed by the callers; empty if that is not known
 */
public record Side(
        long index,
        String thread,
        Action action,
        String frame,
        List<String> callers,
        boolean own,
        boolean lazy,
        String test,
        List<Section> locks,
        List<String> origin) {
    /** What the thread does. */
    public enum Action {
        READ,
        WRITE,
        ATTEMPT;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The accesses in the order of the trace, or the attempts in the order of the cycle. */
    public static List<Side> of(Finding finding) {
        return finding.accept(new Finding.Visitor<List<Side>>() {
            @Override
            public List<Side> race(Race race) {
                return List.of(of(race.first()), of(race.second()));
            }

            @Override
            public List<Side> suspect(Suspect suspect) {
                return List.of(of(suspect.first()), of(suspect.second()));
            }

            @Override
            public List<Side> deadlock(Deadlock deadlock) {
                return deadlock.waits().stream().map(Side::of).toList();
            }
        });
    }

    /** The side's own frame, followed by its callers. */
    public List<String> frames() {
        return join(frame, callers);
    }

    private static Side of(Access a) {
        List<String> origin = a.originFrame().isEmpty() ? List.of() : join(a.originFrame(), a.originStack());
        Action action = a.op() == Op.WRITE ? Action.WRITE : Action.READ;
        return new Side(
                a.index(), a.thread(), action, a.frame(), a.stack(), a.own(), a.lazy(), a.test(), a.locks(), origin);
    }

    private static Side of(Deadlock.Wait w) {
        return new Side(
                w.index(),
                w.thread(),
                Action.ATTEMPT,
                w.frame(),
                w.stack(),
                w.own(),
                false,
                w.test(),
                List.of(w.held()),
                List.of());
    }

    private static List<String> join(String frame, List<String> callers) {
        List<String> frames = new ArrayList<>(List.of(frame));
        frames.addAll(callers);
        return frames;
    }
}
