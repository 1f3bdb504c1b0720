package dev.shortrace.detectors.internal.reporting;

import dev.shortrace.detectors.Repair;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The counts of a {@link Summary}, in bounded memory. They outlive gaps. */
public final class Tally {
    /** The note that counts the observed races and deadlocks that were incomplete or too large. */
    private static final String DROPPED_OBSERVATIONS = "droppedObservations";

    public final KeyCounts races;
    public final KeyCounts suspects;
    public final KeyCounts deadlocks;
    public final Notes notes;
    public final Losses fullLosses = new Losses();
    final Losses ownLosses = new Losses();

    public long events;
    public long confirmed;
    public long hung;
    public long droppedObservations;

    /** How many events of the own trace were refused. That trace then goes on as after a gap. */
    public long ownRefusals;

    /** Whether some event has had a mark, so that there is an own trace. */
    public boolean marked;

    /** Whether some access was only in the own trace. */
    public boolean ownSyncOnly;

    private final DistinctCount variables;
    private final DistinctCount sites;
    private final long[] spans = new long[Integer.SIZE];
    private long gaps;
    private long eventsBeforeGap;

    /** Takes at most a sixth of {@code maxState}, and far less unless the findings and notes fill every table. */
    public Tally(long maxState) {
        int capacity = (int) Math.min(maxState / 2560, 1 << 20);
        races = new KeyCounts(capacity);
        suspects = new KeyCounts(capacity / 4);
        deadlocks = new KeyCounts(capacity / 4);
        notes = new Notes(maxState);
        variables = new DistinctCount(capacity);
        sites = new DistinctCount(capacity);
    }

    /** Counts a racy event, and tells whether it is the first with its key. */
    public boolean countRace(Signature signature, long variable, long site, int span) {
        races.events++;
        variables.add(variable);
        sites.add(site);
        spans[31 - Integer.numberOfLeadingZeros(Math.max(1, span - 1))]++;
        suspects.remove(signature.key());
        return races.add(signature);
    }

    /** Counts a gap, unless no event has come since the last one. */
    public boolean countGap() {
        boolean fresh = gaps == 0 || events > eventsBeforeGap;
        gaps += fresh ? 1 : 0;
        eventsBeforeGap = events;
        return fresh;
    }

    /** An upper bound: a hash table may be as little as three eighths full. */
    public long reservedBytes() {
        return races.reservedBytes()
                + suspects.reservedBytes()
                + deadlocks.reservedBytes()
                + notes.reservedBytes()
                + 22L * (variables.stored() + sites.stored());
    }

    public Summary summary(List<Repair> repairs, long ownRepairs, SuppressionRules rules, long neededState) {
        Map<String, String> allNotes = notes.values();
        if (droppedObservations > 0) {
            allNotes.put(DROPPED_OBSERVATIONS, Long.toString(droppedObservations));
        }
        return new Summary(
                events,
                races.events,
                variables.count(),
                sites.count(),
                fullLosses.undecidedAccesses,
                gaps,
                repairs,
                limits(neededState),
                spans(),
                races.byFingerprint(),
                races.shadowedFingerprints(),
                rules.patternHits(),
                rules.baselineHits(),
                races.byQualifiedKey(),
                races.shadowedIdentities(),
                confirmed,
                new Summary.Suspects(
                        suspects.events,
                        suspects.distinct(),
                        ownLosses.undecidedAccesses + ownLosses.undecidedAttempts,
                        ownRepairs + ownRefusals,
                        ownLosses.narrowings,
                        ownLosses.narrowestWindow,
                        suspects.byKey(),
                        suspects.shadowedIdentities()),
                new Summary.Deadlocks(
                        deadlocks.events,
                        deadlocks.distinct(),
                        hung,
                        fullLosses.undecidedAttempts,
                        fullLosses.searchesCut + ownLosses.searchesCut,
                        deadlocks.byKey()),
                Collections.unmodifiableMap(allNotes),
                notes.dropped(),
                ownSyncOnly);
    }

    private Summary.Limits limits(long neededState) {
        return new Summary.Limits(
                fullLosses.historyCuts,
                fullLosses.narrowings,
                fullLosses.narrowestWindow,
                races.forgotten + suspects.forgotten + deadlocks.forgotten,
                races.unlisted + suspects.unlisted,
                variables.estimated() || sites.estimated(),
                neededState);
    }

    private List<Long> spans() {
        int length = spans.length;
        while (length > 0 && spans[length - 1] == 0) {
            length--;
        }
        List<Long> counts = new ArrayList<>();
        for (int i = 0; i < length; i++) {
            counts.add(spans[i]);
        }
        return List.copyOf(counts);
    }

    public void save(StateOutput out) throws IOException {
        out.writeEach(
                events, fullLosses.undecidedAccesses, gaps, eventsBeforeGap, fullLosses.historyCuts, races.events);
        out.writeEach(fullLosses.narrowings, fullLosses.narrowestWindow, races.forgotten, races.unlisted);
        out.writeEach(spans);
        variables.save(out);
        sites.save(out);
        races.save(out);
        out.writeEach(marked ? 1 : 0, ownSyncOnly ? 1 : 0, confirmed, hung, droppedObservations, ownRefusals);
        out.writeEach(
                ownLosses.undecidedAccesses, ownLosses.historyCuts, ownLosses.narrowings, ownLosses.narrowestWindow);
        for (Losses losses : List.of(fullLosses, ownLosses)) {
            out.writeEach(losses.undecidedAttempts, losses.searchesCut, losses.bytesPerEvent);
        }
        for (KeyCounts counts : List.of(suspects, deadlocks)) {
            out.writeEach(counts.events, counts.forgotten, counts.unlisted);
            counts.save(out);
        }
        notes.save(out);
    }

    public void restore(StateInput in) throws IOException {
        events = in.readCount();
        fullLosses.undecidedAccesses = in.readCount();
        gaps = in.readCount();
        eventsBeforeGap = in.readCount();
        fullLosses.historyCuts = in.readCount();
        races.events = in.readCount();
        fullLosses.narrowings = in.readCount();
        fullLosses.narrowestWindow = in.readCount();
        races.forgotten = in.readCount();
        races.unlisted = in.readCount();
        for (int i = 0; i < spans.length; i++) {
            spans[i] = in.readCount();
        }
        variables.restore(in);
        sites.restore(in);
        races.restore(in);
        if (!in.isVersionOne()) {
            restoreVersionTwo(in);
        }
    }

    private void restoreVersionTwo(StateInput in) throws IOException {
        marked = in.readCount(1) == 1;
        ownSyncOnly = in.readCount(1) == 1;
        confirmed = in.readCount();
        hung = in.readCount();
        droppedObservations = in.readCount();
        ownRefusals = in.readCount();
        ownLosses.undecidedAccesses = in.readCount();
        ownLosses.historyCuts = in.readCount();
        ownLosses.narrowings = in.readCount();
        ownLosses.narrowestWindow = in.readCount();
        for (Losses losses : List.of(fullLosses, ownLosses)) {
            losses.undecidedAttempts = in.readCount();
            losses.searchesCut = in.readCount();
            losses.bytesPerEvent = in.readCount();
        }
        for (KeyCounts counts : List.of(suspects, deadlocks)) {
            counts.events = in.readCount();
            counts.forgotten = in.readCount();
            counts.unlisted = in.readCount();
            counts.restore(in);
        }
        notes.restore(in);
    }
}
