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
 * @param shadowed the fingerprints of races that were not reported because their last event has a nearer partner
 * @param suppressed for each suppression pattern, in order, the events that it kept out of the report. The
 *     patterns for innermost frames start with {@code race_top:} here, and those for deadlocks with {@code deadlock:}
 * @param baselined the events that the baseline kept out
 * @param occurrencesByKey like {@code occurrences}, for the races whose {@link Finding#key() key} is not their fingerprint
 * @param shadowedIdentities the {@link Finding#identity() identities} of the shadowed races. A baseline should hold them too
 * @param confirmed how many of the racy events the agent saw happen
 * @param notes the latest value of each note of the trace, in which the producer describes its recording
 * @param droppedNotes how many notes were left out or shortened, because there were too many or they were too long
 * @param ownSyncOnly whether the trace lacks the libraries' synchronisation, so that it can give only suspects and
 *     confirmed races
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
        long baselined,
        Map<String, Long> occurrencesByKey,
        List<String> shadowedIdentities,
        long confirmed,
        Suspects suspects,
        Deadlocks deadlocks,
        Map<String, String> notes,
        long droppedNotes,
        boolean ownSyncOnly) {

    /** The summary of a trace that has no marks, no notes and no deadlock. */
    public Summary(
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
        this(
                events,
                racyEvents,
                racyVariables,
                racySites,
                undecided,
                gaps,
                repairs,
                limits,
                spans,
                occurrences,
                shadowed,
                suppressed,
                baselined,
                Map.of(),
                shadowed,
                0,
                Suspects.NONE,
                Deadlocks.NONE,
                Map.of(),
                0,
                false);
    }

    /** Whether every racy event of the trace within the window was found. */
    public boolean complete() {
        return undecided == 0 && gaps == 0 && repairs.isEmpty() && limits.narrowings() == 0 && !ownSyncOnly;
    }

    /** How many events had this finding's key; 0 if it is not among the 1000 most frequent of its kind. */
    public long occurrencesOf(Finding finding) {
        if (!finding.proved()) {
            return suspects.occurrences.getOrDefault(finding.key(), 0L);
        }
        if (finding instanceof Deadlock) {
            return deadlocks.occurrences.getOrDefault(finding.key(), 0L);
        }
        return (finding.key().equals(finding.fingerprint()) ? occurrences : occurrencesByKey)
                .getOrDefault(finding.key(), 0L);
    }

    /**
     * The suspected races and deadlocks. They come from the own trace, which is the trace without its incidental
     * synchronisation. What was given up there does not bear on {@link #complete}.
     *
     * @param events the accesses and attempts that were suspected
     * @param distinct how many keys were reported as suspects and have not been proved since
     * @param undecided the accesses and attempts that might have been suspects, had no history been forgotten
     * @param repairs how many events of the own trace needed a {@link Repair}
     * @param narrowings how often accesses still in the own trace's window were dropped
     * @param narrowestWindow the fewest events that its window was narrowed to; 0 if it never was
     * @param occurrences the events of each key that is still a suspect, most frequent first, for at most 1000 keys
     * @param shadowed the identities of suspects that a nearer one hid. A baseline should hold them too
     */
    public record Suspects(
            long events,
            long distinct,
            long undecided,
            long repairs,
            long narrowings,
            long narrowestWindow,
            Map<String, Long> occurrences,
            List<String> shadowed) {
        public static final Suspects NONE = new Suspects(0, 0, 0, 0, 0, 0, Map.of(), List.of());

        /** Whether this equals {@link #NONE}. The first call of a record's {@code equals} would delay a short run. */
        public boolean isEmpty() {
            return (events | distinct | undecided | repairs | narrowings | narrowestWindow) == 0
                    && occurrences.isEmpty()
                    && shadowed.isEmpty();
        }
    }

    /**
     * The proved deadlocks.
     *
     * @param events the attempts that end a deadlock
     * @param distinct how many keys were reported
     * @param hung how many deadlocks the agent saw happen
     * @param undecided the attempts that might have ended a deadlock, had no history been forgotten
     * @param searchesCut how often the search for a cycle of three or more threads reached its bound
     * @param occurrences the events of each key, most frequent first, for at most 1000 keys
     */
    public record Deadlocks(
            long events, long distinct, long hung, long undecided, long searchesCut, Map<String, Long> occurrences) {
        public static final Deadlocks NONE = new Deadlocks(0, 0, 0, 0, 0, Map.of());

        /** Whether this equals {@link #NONE}. */
        public boolean isEmpty() {
            return (events | distinct | hung | undecided | searchesCut) == 0 && occurrences.isEmpty();
        }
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
     * @param neededState an estimate of the {@link Settings#maxState} that would have kept the window whole; 0 if memory
     *     never narrowed it
     */
    public record Limits(
            long historyCuts,
            long narrowings,
            long narrowestWindow,
            long forgottenSitePairs,
            long unlistedShadowed,
            boolean estimated,
            long neededState) {
        public Limits(
                long historyCuts,
                long narrowings,
                long narrowestWindow,
                long forgottenSitePairs,
                long unlistedShadowed,
                boolean estimated) {
            this(historyCuts, narrowings, narrowestWindow, forgottenSitePairs, unlistedShadowed, estimated, 0);
        }
    }
}
