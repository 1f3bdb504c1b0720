package dev.shortrace.benchmarks.agent;

import static dev.shortrace.benchmarks.MarkdownTable.number;

import dev.shortrace.benchmarks.agent.Contestant.Work;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Compares processes that take turns under load, so that a machine whose speed drifts treats them alike. Totals are
 * compared, since a median would leave out the turns that have a burst in them.
 */
public final class Slowdown {
    private static final Duration TURN = Duration.ofSeconds(1);

    /** The spread is that of this many consecutive parts of the measurement. */
    private static final int PARTS = 3;

    private final List<Work[]> work = new ArrayList<>();

    /** The first subject is the one without the agent. */
    public Slowdown(List<? extends Contestant> subjects, int seconds) throws IOException, InterruptedException {
        for (int i = 0; i < subjects.size(); i++) {
            work.add(new Work[] {Work.NONE, Work.NONE, Work.NONE});
        }
        int turns = Math.max(seconds, PARTS);
        for (int turn = 0; turn < turns; turn++) {
            for (int i = 0; i < subjects.size(); i++) {
                int part = turn * PARTS / turns;
                work.get(i)[part] = work.get(i)[part].plus(subjects.get(i).work(TURN));
            }
        }
    }

    public Work total(int subject) {
        return List.of(work.get(subject)).stream().reduce(Work.NONE, Work::plus);
    }

    public String byThroughput(int subject, int decimals) {
        DoubleSummaryStatistics parts = new DoubleSummaryStatistics();
        for (int part = 0; part < PARTS; part++) {
            parts.accept(work.get(0)[part].perSecond() / work.get(subject)[part].perSecond());
        }
        return number(total(0).perSecond() / total(subject).perSecond(), decimals) + "× ("
                + number(parts.getMin(), decimals) + " to " + number(parts.getMax(), decimals) + ")";
    }

    public String byProcessor(int subject, int decimals) {
        return number(total(subject).cpuMicrosEach() / total(0).cpuMicrosEach(), decimals) + "×";
    }
}
