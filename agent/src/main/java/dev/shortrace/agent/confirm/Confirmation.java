package dev.shortrace.agent.confirm;

import dev.shortrace.agent.confirm.SuspectedLines.Line;
import dev.shortrace.agent.feed.FindingListener;
import dev.shortrace.agent.hooks.Holds;
import dev.shortrace.agent.instrument.Sites;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the holds. The feed tells it of suspects, the program's threads ask it whether to wait, and the recorder tells it
 * what came of that. A line has one hold at a time, and is left alone once its suspects are proved or it has been held
 * often in vain. The more often that was, the more of the budget must be left for it to be held again.
 */
public final class Confirmation implements FindingListener, Holds.Policy {
    private static final int MOST_IN_VAIN = 100;
    private static final int MOST_WITHOUT_WRITE = 1000;

    /** The line of a site that no suspect names. */
    private static final Line INNOCENT = new Line();

    private final Sites sites;
    private final HoldBudget budget;
    private final SuspectedLines suspects = new SuspectedLines();

    /** The pairs of sites whose proof is in the trace. */
    private final Set<Long> recorded = new HashSet<>();

    /** The line of each site that has been asked about since the suspects last changed. */
    private volatile @Nullable Line[] bySite = new Line[0];

    /** How many threads are held, and until when at the latest. An exception keeps a thread from saying that it is not. */
    private volatile int holding;

    private volatile long anyHeldUntil = System.nanoTime();

    /** The time before which the budget is not asked again. */
    private volatile long spentUntil = System.nanoTime();

    private long holds;
    private long heldNanos;
    private long overBudget;
    private long confirmed;
    private long givenUp;

    /** The counters that users see. */
    public record Counts(long holds, long heldMillis, long overBudget, long confirmed, long givenUp, long dropped) {}

    public Confirmation(Sites sites, Duration budgetAMinute, Duration longestHold) {
        this.sites = sites;
        this.budget = new HoldBudget(budgetAMinute, longestHold, System.nanoTime());
    }

    public synchronized Counts counts() {
        long heldMillis = TimeUnit.NANOSECONDS.toMillis(heldNanos);
        return new Counts(holds, heldMillis, overBudget, confirmed, givenUp, suspects.dropped());
    }

    @Override
    public synchronized void finding(String firstFrame, String secondFrame, String variable, boolean proved) {
        if (proved
                ? suspects.prove(firstFrame, secondFrame, variable)
                : suspects.suspect(firstFrame, secondFrame, variable)) {
            suspectsChanged();
        }
    }

    @Override
    public int arrive(int site, boolean mayWrite) {
        Line line = lineOf(site);
        if (line.equals(INNOCENT)) {
            return Holds.IGNORE;
        }
        long now = System.nanoTime();
        int millis = mayWrite && now - spentUntil >= 0 && mayHold(line, now) ? reserve(line, now) : 0;
        return millis > 0 ? millis : holding > 0 && now - anyHeldUntil < 0 ? Holds.ONLY_TELL : Holds.IGNORE;
    }

    @Override
    public boolean keepsHolding(int site) {
        return lineOf(site).heldUntil != 0;
    }

    @Override
    public synchronized void resumed(int site, int allowedMillis, long nanos) {
        holding = Math.max(0, holding - 1);
        holds++;
        heldNanos += nanos;
        budget.giveBack(allowedMillis - nanos / 1e6);
        Line line = lineOf(site);
        if (line.heldUntil != 0) {
            line.heldUntil = 0;
            givenUp += ++line.holdsInVain == MOST_IN_VAIN ? 1 : 0;
        }
    }

    /** Whether a thread is rightly held at this site after a write of this variable. If not, it is let go. */
    public synchronized boolean check(int site, @Nullable String variable) {
        Line line = lineOf(site);
        if (variable != null && line.pairs.containsValue(SuspectedLines.kindOf(variable))) {
            return true;
        }
        if (line.heldUntil != 0) {
            line.heldUntil = 0;
            givenUp += ++line.holdsWithoutWrite == MOST_WITHOUT_WRITE ? 1 : 0;
        }
        return false;
    }

    /** Another thread has met the one that is held. Returns whether that is news. */
    public synchronized boolean prove(int heldSite, int otherSite, String variable) {
        String held = sites.get(heldSite).qualifiedFrame();
        String other = sites.get(otherSite).qualifiedFrame();
        boolean suspected = suspects.prove(held, other, variable);
        if (suspected) {
            confirmed++;
            suspectsChanged();
        }
        boolean room = recorded.size() < SuspectedLines.MOST_PAIRS;
        return (room && recorded.add((long) heldSite << 32 | otherSite)) || suspected;
    }

    private static boolean mayHold(Line line, long now) {
        long heldUntil = line.heldUntil;
        return (heldUntil == 0 || now - heldUntil > 0)
                && line.holdsInVain < MOST_IN_VAIN
                && line.holdsWithoutWrite < MOST_WITHOUT_WRITE;
    }

    private synchronized int reserve(Line line, long now) {
        if (!mayHold(line, now)) {
            return 0;
        }
        int millis = budget.take((double) line.holdsInVain / MOST_IN_VAIN, now);
        if (millis == 0) {
            // A busy line would otherwise make its threads queue here.
            spentUntil = now + TimeUnit.MILLISECONDS.toNanos(1);
            overBudget++;
        } else {
            line.heldUntil = (now + TimeUnit.MILLISECONDS.toNanos(millis)) | 1;
            holding = now - anyHeldUntil < 0 ? holding + 1 : 1;
            anyHeldUntil = line.heldUntil;
        }
        return millis;
    }

    private Line lineOf(int site) {
        @Nullable Line[] known = bySite;
        Line line = site < known.length ? known[site] : null;
        return line != null ? line : lookUp(site);
    }

    private synchronized Line lookUp(int site) {
        Line found = suspects.get(sites.get(site).qualifiedFrame());
        Line line = found == null ? INNOCENT : found;
        @Nullable Line[] known = site < bySite.length ? bySite : Arrays.copyOf(bySite, site + site / 2 + 1);
        known[site] = line;
        bySite = known;
        return line;
    }

    private void suspectsChanged() {
        bySite = new Line[0];
        Holds.setPolicy(this);
    }
}
