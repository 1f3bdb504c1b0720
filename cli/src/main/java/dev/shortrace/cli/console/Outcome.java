package dev.shortrace.cli.console;

import dev.shortrace.analysis.FindingKind;
import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.description.Verdict;
import dev.shortrace.analysis.description.Words;
import dev.shortrace.detectors.Repair;
import java.util.Set;

/** Sees each report of a command, prints the warnings and errors in them, and works out the exit status. */
public final class Outcome {
    private final Set<FindingKind> failOn;
    private boolean failing;
    private boolean badInput;

    /** {@code failOn} are the findings that give status 66. */
    public Outcome(Set<FindingKind> failOn) {
        this.failOn = Set.copyOf(failOn);
    }

    public void see(Report report) {
        failing |=
                report.asFinding().map(FindingKind::of).filter(failOn::contains).isPresent();
        report.asFinished().ifPresent(this::warn);
    }

    /** Whether there was a finding of a kind to fail on. */
    public boolean isFailing() {
        return failing;
    }

    /** Bad input goes before findings, because the result is then incomplete. */
    public int status() {
        if (badInput) {
            return ExitStatus.BAD_INPUT;
        }
        return failing ? ExitStatus.RACES : ExitStatus.OK;
    }

    private void warn(Report.Finished end) {
        for (Repair repair : end.totals().repairs()) {
            print("warning: " + end.trace() + ": " + repair.describe() + " (repaired "
                    + Words.count(repair.count(), "time") + " in all)");
        }
        Verdict.of(end).warnings().forEach(warning -> print("warning: " + end.trace() + ": " + warning));
        String error = end.error();
        if (error != null) {
            badInput = true;
            print(end.trace() + ": " + error);
        } else if (end.totals().events() == 0) {
            print("warning: " + end.trace() + ": the trace has no events");
        }
    }

    private static void print(String message) {
        System.err.println("shortrace: " + PlainText.of(message));
    }
}
