package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import java.util.Arrays;

/**
 * Records only some runs of the busiest sites of libraries, after LiteRace by Marino, Musuvathi and Narayanasamy. A race
 * that recurs there shows in the first runs, and the other races of a library involve code that runs seldom. Own code and
 * synchronisation are never sampled. An access that is left out counts as untraced code.
 *
 * <p>Runs are counted in <em>lanes</em>, which threads get by their ids, so that one thread does not use up the runs of
 * the thread that it races with. A site that has had its runs goes on to use those of its <em>group</em>, which is the
 * field that it accesses, or else its class. Whenever a site that has seldom run comes up, its group starts afresh. That
 * is how a rare write meets the busy reads of its field. Threads may lose each other's counts.
 */
public final class Sampling {
    /** Stands for the field of an access that has none. */
    static final int NO_FIELD = 0;

    private static final int LANES = 4;
    private static final int RUNS = 1024;
    private static final int SELDOM = 32;
    private static final int RUNS_PER_PERIOD = 64;
    private static final int RUNS_PER_START = 256;
    private static final int MOST_SAVED_STARTS = 64;
    private static final int GROUPS = 1 << 15;

    /** A site has a count for each lane and then its class's group, which is complemented once the site is sampled. */
    private static final int STRIDE = LANES + 1;

    /** Groups share these by hash. */
    private static final short[] GROUP_RUNS = new short[GROUPS * LANES];

    /** The ids of threads of which the recorder knows that they have been sampled. */
    private static final long[] SAMPLED = new long[4096];

    /** Counts start at 1, or below 0 for own code. A site that has 0, or that a thread does not see here yet, is recorded in full. */
    private static short[] siteRuns = new short[0];

    private static int savedStarts = MOST_SAVED_STARTS;
    private static long sampledSites;

    private Sampling() {}

    /** Lets a site of a library be sampled. Pass the class that has the site, or that declares the field. */
    public static void allow(int site, String className) {
        register(site, className, 1);
    }

    /** For a site of own code that accesses a library's field. Its first runs start the field's group afresh. */
    public static void watchOwn(int site) {
        register(site, "", -SELDOM);
    }

    private static synchronized void register(int site, String className, int count) {
        int first = site * STRIDE;
        short[] runs = first < siteRuns.length ? siteRuns : Arrays.copyOf(siteRuns, 2 * first + STRIDE);
        if (runs[first] == 0) {
            runs[first + LANES] = (short) (className.hashCode() & (GROUPS - 1));
            Arrays.fill(runs, first, first + LANES, (short) count);
        }
        siteRuns = runs;
    }

    /** How many sites have had a run left out. */
    public static long sampledSites() {
        return sampledSites;
    }

    /** Gives every site a few more runs. */
    public static void beginPeriod() {
        savedStarts = Math.min(savedStarts + 1, MOST_SAVED_STARTS);
        grant(RUNS_PER_PERIOD);
    }

    /** A thread or a test starts, and may share what has had one user so far. */
    static void beginWork() {
        if (sampledSites > 0 && savedStarts > 0) {
            savedStarts--;
            grant(RUNS_PER_START);
        }
    }

    /** Counts an access of the current thread. If it is to be left out, the thread's critical sections get pinned. */
    @ForceInline
    static boolean skipsAccess(int site, int field) {
        boolean skips = skips(site, field);
        if (skips) {
            long id = Threads.id(Thread.currentThread());
            if (SAMPLED[(int) id & (SAMPLED.length - 1)] != id) {
                Events.add(Kind.SAMPLED, null, 0, 0);
                SAMPLED[(int) id & (SAMPLED.length - 1)] = Ring.isClosed() ? 0 : id;
            }
            Pinning.pinSections();
        } else if (sampledSites > 0) {
            Labels.sendPostponed();
        }
        return skips;
    }

    @ForceInline
    static boolean skips(int site, int field) {
        short[] runs = siteRuns;
        int first = site * STRIDE;
        int lane = (int) Threads.id(Thread.currentThread()) & (LANES - 1);
        if (first < 0 || first >= runs.length || runs[first + lane] == 0) {
            return false;
        }
        int ofClass = runs[first + LANES];
        int group = LANES * ((field != NO_FIELD ? field : ofClass < 0 ? ~ofClass : ofClass) & (GROUPS - 1));
        boolean spent = runs[first + lane] > RUNS && GROUP_RUNS[group + lane] >= RUNS;
        return (spent && ofClass < 0) || count(runs, first, group, lane);
    }

    /** Returns whether the run is left out. */
    @DontInline
    private static boolean count(short[] runs, int first, int group, int lane) {
        int count = runs[first + lane];
        if (count <= RUNS) {
            runs[first + lane] = (short) (count + 1);
            for (int i = 0; i < LANES && count <= SELDOM; i++) {
                GROUP_RUNS[group + i] = 0;
            }
            return false;
        } else if (GROUP_RUNS[group + lane] < RUNS) {
            GROUP_RUNS[group + lane]++;
            return false;
        }
        int ofClass = runs[first + LANES];
        if (ofClass >= 0) {
            runs[first + LANES] = (short) ~ofClass;
            sampledSites++;
        }
        return true;
    }

    private static void grant(int more) {
        short[] runs = siteRuns;
        for (int first = 0; first < runs.length; first += STRIDE) {
            for (int at = first; at < first + LANES && runs[first + LANES] < 0; at++) {
                runs[at] = (short) Math.min(runs[at], RUNS + 1 - more);
            }
        }
    }
}
