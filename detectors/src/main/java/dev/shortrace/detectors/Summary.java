package dev.shortrace.detectors;

import java.util.List;
import java.util.Map;

/**
 * What a detector has seen and found so far. Suppressed races count only under {@code suppressed} and {@code
 * baselined}.
 *
 * @param events how many events were analysed
 * @param racyEvents the accesses that race with an earlier one
 * @param racyVariables the distinct variables of those accesses
 * @param racySites their distinct sites
 * @param undecided the accesses with no proven race that might have one with a partner, had no history been forgotten
 * @param gaps how often the trace was interrupted; no race across a gap is reported
 * @param spans element i counts the racy events whose shortest race has a span over 2^i and at most 2^(i+1)
 * @param occurrences the racy events of each fingerprint, most frequent first, for at most 1000 fingerprints
 * @param shadowed the fingerprints of races that were not reported because their second access has a nearer partner.
 *     A baseline should hold them too
 * @param suppressed for each suppression pattern, in order, the racy events that it kept out of the report
 * @param baselined the racy events that the baseline kept out
 */
public record Summary(
        long events,
        long racyEvents,
        long racyVariables,
        long racySites,
        long undecided,
        long gaps,
        List<Repair> repairs,
        Limits limits,
        List<Long> spans,
        Map<String, Long> occurrences,
        List<String> shadowed,
        Map<String, Long> suppressed,
        long baselined) {

    /** Whether every racy event of the trace within the window was found. */
    public boolean complete() {
        return undecided == 0 && gaps == 0 && repairs.isEmpty() && limits.narrowings() == 0;
    }

    /**
     * What was given up to keep memory bounded.
     *
     * @param historyCuts how often history older than the window was forgotten while a lock was held. This costs
     *     nothing unless {@code undecided} says so
     * @param narrowings how often accesses still in the window were dropped
     * @param narrowestWindow the fewest events that the window was narrowed to; 0 if it never was
     * @param forgottenSitePairs how many reported pairs of sites were forgotten, and so may be reported again
     * @param unlistedShadowed how many shadowed races found no room in the list
     * @param estimated whether {@code racyVariables} or {@code racySites} is an estimate
     */
    public record Limits(
            long historyCuts,
            long narrowings,
            long narrowestWindow,
            long forgottenSitePairs,
            long unlistedShadowed,
            boolean estimated) {}
}
