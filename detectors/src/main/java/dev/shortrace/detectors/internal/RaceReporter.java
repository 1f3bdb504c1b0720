package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Race;
import org.jspecify.annotations.Nullable;

/** Decides what becomes of a racy event: it is suppressed, counted, or counted and reported. */
final class RaceReporter {
    private final State state;
    private final Accesses accesses;
    private final Ordering ordering;
    private final SuppressionFilter filter;
    private final Tally tally;
    private final PartnerSearch search;
    private final ShadowedRaces shadowed;
    private final RaceDescriber describer;
    private final boolean everyEvent;

    RaceReporter(
            State state,
            Ordering ordering,
            SuppressionFilter filter,
            Tally tally,
            PartnerSearch search,
            boolean everyEvent) {
        this.state = state;
        this.ordering = ordering;
        this.filter = filter;
        this.tally = tally;
        this.search = search;
        this.everyEvent = everyEvent;
        accesses = state.accesses;
        shadowed = new ShadowedRaces(state, ordering, filter, tally);
        describer = new RaceDescriber(state);
    }

    /** The race to report, if any, for the present access, whose nearest partner the search has just found. */
    @Nullable
    Race race(int nearest, int thread, int list, int variable, int site, boolean guarded) {
        int partner = unsuppressed(nearest, thread, list, variable, site, guarded);
        if (partner == Table.NONE) {
            return null;
        }
        int partnerList = search.partnerList();
        int behind = shadowed.find(partner, thread, list, variable, site);
        long fingerprint = Fingerprints.of(state, variable, accesses.site(partner), site);
        if (filter.isBaselined(fingerprint)) {
            if (behind == Table.NONE) {
                filter.baselineHits++;
                return null;
            }
            partner = behind;
            partnerList = shadowed.partnerList();
            fingerprint = Fingerprints.of(state, variable, accesses.site(partner), site);
        }
        boolean fresh = tally.countRace(
                fingerprint,
                Fingerprints.ofName(state.variables, variable),
                Fingerprints.ofName(state.sites, site),
                state.now - accesses.time(partner) + 1);
        if (!fresh && !everyEvent) {
            return null;
        }
        return new Race(
                state.variables.name(variable),
                describer.earlier(partner, Op.ofCode(partnerList)),
                describer.present(thread, Op.ofCode(list), site),
                Fingerprints.text(fingerprint),
                ordering.witness(partner, thread, describer));
    }

    /** The nearest partner that no pattern suppresses, or {@link Table#NONE}. */
    private int unsuppressed(int nearest, int thread, int list, int variable, int site, boolean guarded) {
        int pattern = filter.pattern(variable, accesses.site(nearest), site);
        if (pattern == SuppressionFilter.NO_PATTERN) {
            return nearest;
        }
        if (!filter.coversEveryPartner(variable, site)) {
            int partner = search.find(thread, variable, list, guarded, site);
            if (partner != Table.NONE) {
                return partner;
            }
            tally.undecided += search.undecided() ? 1 : 0;
        }
        filter.countHit(pattern);
        return Table.NONE;
    }
}
