package dev.shortrace.cli.console;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.cli.output.Words;
import dev.shortrace.detectors.Repair;
import java.io.PrintStream;

/** Sees each report of a command, prints the warnings and errors in them, and works out the exit status. */
public final class Outcome {
    private final PrintStream err;
    private boolean races;
    private boolean badInput;

    public Outcome() {
        this(System.err);
    }

    public Outcome(PrintStream err) {
        this.err = err;
    }

    public void see(Report report) {
        if (report.asRace().isPresent()) {
            races = true;
        } else if (report instanceof Report.Finished end) {
            for (Repair repair : end.totals().repairs()) {
                print("warning: " + end.trace() + ": " + repair.describe() + " (repaired "
                        + Words.count(repair.count(), "time") + " in all)");
            }
            String error = end.error();
            if (error != null) {
                badInput = true;
                print(end.trace() + ": " + error);
            } else if (end.totals().events() == 0) {
                print("warning: " + end.trace() + ": the trace has no events");
            }
        }
    }

    /** Bad input goes before races, because the result is then incomplete. */
    public int status() {
        if (badInput) {
            return ExitStatus.BAD_INPUT;
        }
        return races ? ExitStatus.RACES : ExitStatus.OK;
    }

    private void print(String message) {
        err.println("shortrace: " + PlainText.of(message));
    }
}
