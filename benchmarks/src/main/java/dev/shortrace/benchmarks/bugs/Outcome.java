package dev.shortrace.benchmarks.bugs;

import java.util.List;
import java.util.StringJoiner;

/** The findings of each run of one release. */
record Outcome(Bug bug, List<List<Finding>> runs) {
    long count(Verdict verdict) {
        return runs.stream().filter(run -> Verdict.of(bug, run) == verdict).count();
    }

    boolean always(Verdict verdict) {
        return count(verdict) == runs.size();
    }

    /** Such as {@code race}, or {@code race in 2 of 3, suspect in 1 of 3}. */
    String describe(String silence) {
        StringJoiner text = new StringJoiner(", ").setEmptyValue(silence);
        for (Verdict verdict : List.of(Verdict.REPORTED, Verdict.SUSPECTED)) {
            String word = verdict == Verdict.REPORTED ? bug.type() : "suspect";
            if (always(verdict)) {
                text.add(word);
            } else if (count(verdict) > 0) {
                text.add(word + " in " + count(verdict) + " of " + runs.size());
            }
        }
        return text.toString();
    }

    /** The variables and cycles, other than the filed one, that any run proved, or that any run suspected. */
    long others(boolean proved) {
        return runs.stream()
                .flatMap(List::stream)
                .filter(finding -> finding.proved() == proved && !bug.is(finding))
                .map(finding -> finding.isCycle() ? finding.stacks() : finding.variable())
                .distinct()
                .count();
    }
}
