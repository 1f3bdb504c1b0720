package dev.shortrace.job.trace;

import dev.shortrace.analysis.Report;

/** Counts in the job's metrics each report that a detector emits. */
record ReportCounter(TraceMetrics metrics) implements Report.Visitor<RuntimeException> {
    @Override
    public void found(Report.Found found) {
        metrics.races.inc();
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
