package dev.shortrace.analysis.description;

import dev.shortrace.analysis.Report;

/** Gaps and rejected input in words. The names in them are not yet escaped. */
public final class Incidents {
    private Incidents() {}

    public static String describe(Report.Gap gap) {
        long lost = gap.resumed() - gap.expected();
        return (lost > 0 ? Words.count(lost, "event") : "events") + " missing before event " + gap.resumed() + " ("
                + gap.cause() + ")";
    }

    /** For the gap of a partition, which names no trace. */
    public static String describeLoss(Report.Gap gap) {
        return "Whole traces may be missing: " + gap.cause();
    }

    public static String describe(Report.Rejected rejected) {
        return "the record at offset " + rejected.offset() + " of partition " + rejected.partition() + " ("
                + rejected.cause() + ")";
    }
}
