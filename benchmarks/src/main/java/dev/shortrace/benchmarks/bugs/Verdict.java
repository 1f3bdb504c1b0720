package dev.shortrace.benchmarks.bugs;

import java.util.List;

/** What one run said of the bug that was filed. */
enum Verdict {
    REPORTED,
    SUSPECTED,
    SILENT;

    static Verdict of(Bug bug, List<Finding> findings) {
        List<Finding> filed = findings.stream().filter(bug::is).toList();
        if (filed.isEmpty()) {
            return SILENT;
        }
        return filed.stream().anyMatch(Finding::proved) ? REPORTED : SUSPECTED;
    }
}
