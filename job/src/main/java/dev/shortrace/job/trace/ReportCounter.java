package dev.shortrace.job.trace;

import dev.shortrace.analysis.FindingKind;
import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Race;
import org.apache.flink.metrics.Counter;

/** Counts in the job's metrics each report that a detector emits. */
record ReportCounter(TraceMetrics metrics) implements Report.Visitor<RuntimeException> {
    @Override
    public void found(Report.Found found) {
        Counter counter = switch (FindingKind.of(found.finding())) {
            case RACE -> metrics.races;
            case DEADLOCK -> metrics.deadlocks;
            case SUSPECT -> metrics.suspects;
        };
        counter.inc();
        if (found.asRace().filter(Race::confirmed).isPresent()) {
            metrics.confirmedRaces.inc();
        }
        if (found.finding() instanceof Deadlock deadlock && deadlock.hung()) {
            metrics.hungDeadlocks.inc();
        }
    }

    @Override
    public void gap(Report.Gap gap) {
        (gap.isPause() ? metrics.pauses : metrics.gaps).inc();
    }

    @Override
    public void rejected(Report.Rejected rejected) {
        // It is counted with its dead letter, since some dead letters have no report.
    }

    @Override
    public void progress(Report.Progress progress) {
        // Totals are counted from the detector, whether or not they are reported.
    }

    @Override
    public void finished(Report.Finished end) {
        // A trace is counted as finished where its detector is freed.
    }
}
