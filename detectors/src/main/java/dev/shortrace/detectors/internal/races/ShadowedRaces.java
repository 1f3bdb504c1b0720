package dev.shortrace.detectors.internal.races;

import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.orderings.Verdict;
import dev.shortrace.detectors.internal.reporting.KeyCounts;
import dev.shortrace.detectors.internal.reporting.Reporting;
import dev.shortrace.detectors.internal.reporting.Signature;
import dev.shortrace.detectors.internal.reporting.SuppressionRules;
import dev.shortrace.detectors.internal.storage.Table;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Looks behind a racy event's nearest partner for partners at other sites. It serves baselines twice. A run with one
 * reports a new race that a known one would hide. A run without one lists those hidden races in its summary, so that
 * they count as known when that report becomes the baseline. Both look equally far, so a trace always passes its own.
 */
final class ShadowedRaces {
    /** How many of the variable's latest writes, and of its reads, are looked at. */
    private static final int REACH = 64;

    private final SyncState state;
    private final Accesses accesses;
    private final Variables variables;
    private final PairJudge judge;
    private final Reporting reporting;
    private final KeyCounts counts;

    /** The sites that need no further look for the present event. */
    private final IntArrayList settled = new IntArrayList();

    private int newList;

    ShadowedRaces(SyncState state, AccessHistory history, PairJudge judge, Reporting reporting) {
        this.state = state;
        this.judge = judge;
        this.reporting = reporting;
        accesses = history.accesses;
        variables = history.variables;
        counts = reporting.own ? reporting.tally.suspects : reporting.tally.races;
    }

    /** Lists the identities of the present access's other races, and returns the nearest that is not baselined. */
    int find(int partner, int thread, int list, int variable, int site) {
        int nearest = Table.NONE;
        for (int other = Variables.WRITES; other >= Variables.WRITES - list; other--) {
            int found = walk(variables.last(variable, other), partner, thread, variable, site);
            if (accesses.time(found) > accesses.time(nearest)) {
                nearest = found;
                newList = other;
            }
        }
        return nearest;
    }

    /** The list in which the last {@link #find} found its access. */
    int partnerList() {
        return newList;
    }

    private int walk(int newest, int partner, int thread, int variable, int site) {
        settled.clear();
        settled.add(accesses.site(partner));
        int nearest = Table.NONE;
        int floor = state.timeline.windowStart();
        int access = newest;
        for (int steps = 0; steps < REACH && accesses.time(access) >= floor; steps++) {
            if (accesses.time(access) < accesses.time(partner)
                    && !settled.contains(accesses.site(access))
                    && !state.inPast(thread, accesses.slot(access), accesses.time(access))
                    && isNewRace(access, thread, variable, site)
                    && nearest == Table.NONE) {
                nearest = access;
            }
            access = accesses.previous(access);
        }
        return nearest;
    }

    private boolean isNewRace(int access, int thread, int variable, int site) {
        int otherSite = accesses.site(access);
        Signature signature = reporting.fingerprints.ofAccesses(variable, otherSite, site);
        if (reporting.rules.isBaselined(signature, !reporting.own)
                || reporting.filter.pattern(variable, otherSite, site) != SuppressionRules.NO_PATTERN) {
            settled.add(otherSite);
            return false;
        }
        if (judge.judge(access, thread) != Verdict.CONCURRENT) {
            return false;
        }
        settled.add(otherSite);
        counts.noteShadowed(signature);
        return true;
    }
}
