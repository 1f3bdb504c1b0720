package dev.shortrace.detectors.internal.races;

import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Suspect;
import dev.shortrace.detectors.Witness;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.orderings.Ordering;
import dev.shortrace.detectors.internal.reporting.Fingerprints;
import dev.shortrace.detectors.internal.reporting.Reporting;
import dev.shortrace.detectors.internal.reporting.Signature;
import dev.shortrace.detectors.internal.reporting.SuppressionRules;
import dev.shortrace.detectors.internal.reporting.Tally;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.detectors.internal.storage.Timeline;
import java.util.List;

/**
 * Decides what becomes of a racy event: it is suppressed, counted, or counted and reported. In the own trace it is
 * reported as a suspect, unless the full trace has already proved it.
 */
final class RaceReporter {
    private final SyncState state;
    private final Timeline timeline;
    private final Accesses accesses;
    private final Variables variables;
    private final Ordering ordering;
    private final Reporting reporting;
    private final PartnerSearch search;
    private final ShadowedRaces shadowed;

    RaceReporter(
            SyncState state,
            AccessHistory history,
            Ordering ordering,
            Reporting reporting,
            PairJudge judge,
            PartnerSearch search) {
        this.state = state;
        this.ordering = ordering;
        this.reporting = reporting;
        this.search = search;
        timeline = state.timeline;
        accesses = history.accesses;
        variables = history.variables;
        shadowed = new ShadowedRaces(state, history, judge, reporting);
    }

    /** Deals with the present access, whose nearest partner the search has just found. */
    void race(int nearest, int thread, int list, int variable, int site, boolean guarded) {
        int partner = unsuppressed(nearest, thread, list, variable, site, guarded);
        if (partner == Table.NONE) {
            return;
        }
        int partnerList = search.partnerList();
        int behind = shadowed.find(partner, thread, list, variable, site);
        Signature signature = reporting.fingerprints.ofAccesses(variable, accesses.site(partner), site);
        if (reporting.rules.isBaselined(signature, !reporting.own)) {
            if (behind == Table.NONE) {
                reporting.rules.countBaselineHit(timeline.index(timeline.now));
                return;
            }
            partner = behind;
            partnerList = shadowed.partnerList();
            signature = reporting.fingerprints.ofAccesses(variable, accesses.site(partner), site);
        }
        if (reporting.own && reporting.tally.races.contains(signature)) {
            return;
        }
        if (count(signature, partner, variable, site) || reporting.everyEvent) {
            Access second = reporting.builder.access(
                    timeline.index(timeline.now), thread, Op.ofCode(list), site, state.threads.lockset(thread));
            String name = reporting.builder.variableName(variables.name(variable), accesses.site(partner), site);
            reporting.found.add(describe(signature, variable, name, partner, Op.ofCode(partnerList), thread, second));
        }
    }

    /** The nearest partner that no pattern suppresses, or {@link Table#NONE}. */
    private int unsuppressed(int nearest, int thread, int list, int variable, int site, boolean guarded) {
        int pattern = reporting.filter.pattern(variable, accesses.site(nearest), site);
        if (pattern == SuppressionRules.NO_PATTERN) {
            return nearest;
        }
        if (!reporting.filter.coversEveryPartner(variable, site)) {
            int partner = search.find(thread, variable, list, guarded, site);
            if (partner != Table.NONE) {
                return partner;
            }
            reporting.losses.undecidedAccesses += search.undecided() ? 1 : 0;
        }
        reporting.rules.countHit(pattern, timeline.index(timeline.now));
        return Table.NONE;
    }

    /** Counts the finding, and tells whether it is the first with its key. */
    private boolean count(Signature signature, int partner, int variable, int site) {
        Tally tally = reporting.tally;
        if (reporting.own) {
            tally.suspects.events++;
            return tally.suspects.add(signature);
        }
        return tally.countRace(
                signature,
                Fingerprints.ofName(variables, variable),
                Fingerprints.ofName(state.sites, site),
                timeline.now - accesses.time(partner) + 1);
    }

    private Finding describe(
            Signature signature, int variable, String name, int partner, Op op, int thread, Access second) {
        int slot = accesses.slot(partner);
        int time = accesses.time(partner);
        Access first = reporting.builder.access(
                timeline.index(time),
                state.threadAt(slot, time),
                op,
                accesses.site(partner),
                accesses.lockset(partner));
        if (reporting.own) {
            return new Suspect(
                    variables.name(variable),
                    first,
                    second,
                    signature.fingerprintText(),
                    name,
                    signature.identityText(),
                    signature.keyText(),
                    List.of());
        }
        int from = ordering.schedule(thread, accesses.clock(partner), slot, time, accesses.lockset(partner));
        Witness witness = from == Ordering.NO_SCHEDULE
                ? null
                : reporting.witnesses.ofRace(ordering.ideal, from, slot, time, thread);
        return new Race(
                variables.name(variable),
                first,
                second,
                signature.fingerprintText(),
                witness,
                name,
                signature.identityText(),
                signature.keyText(),
                false);
    }
}
