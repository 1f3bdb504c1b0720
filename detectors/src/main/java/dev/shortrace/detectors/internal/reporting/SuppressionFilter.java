package dev.shortrace.detectors.internal.reporting;

import dev.shortrace.detectors.internal.storage.NamedTable;
import dev.shortrace.detectors.internal.storage.Sites;

/** Matches the {@link SuppressionRules} against the rows of one trace, and remembers the recent answers. */
public final class SuppressionFilter {
    private final SuppressionRules rules;
    private final Sites sites;
    private final RowCache<Integer> ofVariable;
    private final RowCache<Integer> ofSite;
    private final RowCache<Integer> ofName;
    private final RowCache<Integer> ofAcquire;

    SuppressionFilter(SuppressionRules rules, Sites sites, NamedTable variables, NamedTable locks) {
        this.rules = rules;
        this.sites = sites;
        ofVariable = new RowCache<>(variable -> rules.matchVariable(variables.name((int) variable)));
        ofSite = new RowCache<>(site -> rules.matchAccess(text(site)));
        ofName = new RowCache<>(
                pair -> rules.matchVariable(JavaNames.readable(variables.name((int) (pair >>> 32)), text(pair))));
        ofAcquire = new RowCache<>(pair -> rules.matchAcquire(locks.name((int) (pair >>> 32)), text(pair)));
    }

    /** The first pattern that suppresses a race, or {@link SuppressionRules#NO_PATTERN}. */
    public int pattern(int variable, int firstSite, int secondSite) {
        return Math.min(patternOf(variable, firstSite), patternOf(variable, secondSite));
    }

    public boolean coversEveryPartner(int variable, int site) {
        return patternOf(variable, site) != SuppressionRules.NO_PATTERN;
    }

    /** The first pattern that suppresses the deadlocks in which a thread holds one lock and wants another. */
    public int deadlockPattern(int heldLock, int heldSite, int lock, int site) {
        if (!rules.hasDeadlockPatterns()) {
            return SuppressionRules.NO_PATTERN;
        }
        return Math.min(ofAcquire.get(pair(heldLock, heldSite)), ofAcquire.get(pair(lock, site)));
    }

    /** Drops what was derived from the numbers of rows, after they have changed. */
    public void invalidate() {
        ofVariable.clear();
        ofSite.clear();
        ofName.clear();
        ofAcquire.clear();
    }

    private int patternOf(int variable, int site) {
        if (!rules.hasRacePatterns()) {
            return SuppressionRules.NO_PATTERN;
        }
        int pattern = Math.min(ofVariable.get(variable), ofSite.get(site));
        return sites.hasAttributes(site) ? Math.min(pattern, ofName.get(pair(variable, site))) : pattern;
    }

    private static long pair(int operand, int site) {
        return (long) operand << 32 | site;
    }

    private SiteText text(long key) {
        return SiteText.parse(sites.text((int) key));
    }
}
