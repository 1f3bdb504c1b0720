package dev.shortrace.detectors.internal.reporting;

import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.storage.NamedTable;
import java.util.List;

/** What the checks of one trace, the full or the own, need in order to count and report what they find. */
public final class Reporting {
    public final Tally tally;
    public final Losses losses;
    public final SuppressionRules rules;
    public final SuppressionFilter filter;
    public final Fingerprints fingerprints;
    public final FindingBuilder builder;
    public final Witnesses witnesses;

    /** Whether this is the own trace, whose findings are suspects. */
    public final boolean own;

    /** Whether each event with a finding is reported, or only the first of each key. */
    public final boolean everyEvent;

    /** The present event's findings, which the detector passes on once it has taken the event in. */
    public final List<Finding> found;

    /** The parts that the two traces of a detector share. */
    public record Shared(Tally tally, SuppressionRules rules, boolean everyEvent, List<Finding> found) {}

    public Reporting(Shared shared, boolean own, SyncState state, NamedTable variables) {
        this.own = own;
        tally = shared.tally;
        rules = shared.rules;
        everyEvent = shared.everyEvent;
        found = shared.found;
        losses = own ? tally.ownLosses : tally.fullLosses;
        filter = new SuppressionFilter(rules, state.sites, variables, state.locks);
        fingerprints = new Fingerprints(state.sites, variables, state.locks);
        builder = new FindingBuilder(state);
        witnesses = new Witnesses(state, builder);
    }

    /** Drops what was derived from the numbers of rows, after they have changed. */
    public void invalidate() {
        filter.invalidate();
        fingerprints.invalidate();
    }
}
