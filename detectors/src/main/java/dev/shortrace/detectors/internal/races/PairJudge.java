package dev.shortrace.detectors.internal.races;

import dev.shortrace.detectors.internal.orderings.Ordering;
import dev.shortrace.detectors.internal.orderings.Verdict;
import dev.shortrace.detectors.internal.storage.Sites;
import dev.shortrace.events.Actions;

/** Judges an earlier access against a thread's present one, and says which accesses can be part of a finding at all. */
final class PairJudge {
    private final Accesses accesses;
    private final Sites sites;
    private final Ordering ordering;

    /** An access takes part if its site has, of the first marks, exactly the second. */
    private final int marksTested;

    private final int marksWanted;

    /** In the own trace, only the accesses of own code that do not initialise an object take part. */
    PairJudge(Accesses accesses, Sites sites, Ordering ordering, boolean ownTrace) {
        this.accesses = accesses;
        this.sites = sites;
        this.ordering = ordering;
        marksTested = ownTrace ? Actions.OWN | Actions.INIT : 0;
        marksWanted = ownTrace ? Actions.OWN : 0;
    }

    boolean takesPart(int site) {
        return (sites.marks(site) & marksTested) == marksWanted;
    }

    /** The verdict on an access that is not in the thread's clock. One that takes no part counts as ordered. */
    Verdict judge(int access, int thread) {
        if (!takesPart(accesses.site(access))) {
            return Verdict.ORDERED;
        }
        return ordering.judge(
                thread, accesses.clock(access), accesses.slot(access), accesses.time(access), accesses.lockset(access));
    }
}
