package dev.shortrace.detectors.internal;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Looks behind a racy event's nearest partner for partners at other sites. It serves baselines twice. A run with one
 * reports a new race that a known one would hide. A run without one lists those hidden races in its summary, so that
 * they count as known when that report becomes the baseline. Both look equally far, so a trace always passes its own.
 */
final class ShadowedRaces {
    /** How many of the variable's latest writes, and of its reads, are looked at. */
    private static final int REACH = 64;

    private final State state;
    private final Accesses accesses;
    private final Ordering ordering;
    private final SuppressionFilter filter;
    private final Tally tally;

    /** The sites that need no further look for the present event. */
    private final IntArrayList settled = new IntArrayList();

    private int newList;

    ShadowedRaces(State state, Ordering ordering, SuppressionFilter filter, Tally tally) {
        this.state = state;
        this.ordering = ordering;
        this.filter = filter;
        this.tally = tally;
        accesses = state.accesses;
    }

    /** Lists the fingerprints of the present access's other races, and returns the nearest that is not baselined. */
    int find(int partner, int thread, int list, int variable, int site) {
        int nearest = Table.NONE;
        for (int other = Variables.WRITES; other >= Variables.WRITES - list; other--) {
            int found = walk(state.variables.last(variable, other), partner, thread, variable, site);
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
        int floor = state.windowStart();
        int access = newest;
        for (int steps = 0; steps < REACH && accesses.time(access) >= floor; steps++) {
            if (accesses.time(access) < accesses.time(partner)
                    && !settled.contains(accesses.site(access))
                    && !state.knows(thread, accesses.slot(access), accesses.time(access))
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
        long fingerprint = Fingerprints.of(state, variable, otherSite, site);
        if (filter.isBaselined(fingerprint)
                || filter.pattern(variable, otherSite, site) != SuppressionFilter.NO_PATTERN) {
            settled.add(otherSite);
            return false;
        }
        if (ordering.judge(access, thread) != Ordering.Verdict.RACE) {
            return false;
        }
        settled.add(otherSite);
        tally.noteShadowed(fingerprint);
        return true;
    }
}
