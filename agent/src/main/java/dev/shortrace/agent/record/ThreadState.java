package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the recorder knows about one thread. Most of it holds only for one stretch of recording. */
final class ThreadState extends WeakTable.Entry {
    final long serial;
    final String name;

    /** Where it was started, or empty. */
    String origin = "";

    /** The last batch that named this thread, its number there, and whether its origin is there too. */
    long batch;

    int number;
    boolean originWritten;

    long stretch;

    /** The position of the thread's latest event; 0 if it has none in this stretch. */
    long position;

    /** The position after which its next event began: that of its latest, or else of its fork. */
    long since;

    boolean forked;

    /** The thread that it joined last, and that thread's position then. */
    @Nullable
    ThreadState lastJoined;

    long lastJoinedAt;

    /** See {@link Signals}, for the full trace and for the own trace. */
    final Signals.Progress progress = new Signals.Progress();

    final Signals.Progress ownProgress = new Signals.Progress();

    /** Its latest epoch, and whether it has had an event in the trace since. */
    Epochs.@Nullable Epoch epoch;

    boolean epochIsOver;

    final List<Section> held = new ArrayList<>(2);

    final List<Section> readLocks = new ArrayList<>(0);

    /** Whether a section of its own has yet to be ordered after its lock's pinned ones. */
    boolean mayLagBehindPinned;

    /** The id of the lock that its {@code tryLock} is trying for, or 0. */
    long trying;

    /** Its calls across the edge of own code that have not returned, outermost first. */
    final List<ForeignCalls.Frame> frames = new ArrayList<>(0);

    /** Counts the threads that it has started and the tasks that it has submitted. */
    int handOffs;

    /** The site of its latest access, whether that is in own code, and the marks that it has. */
    int lastSite;

    boolean inOwnCode;
    int accessMarks;

    /** See {@link Traps}. The suspected line that it has come to, its stack there, and what it has written there. */
    int arrivedAt;

    @Nullable
    Throwable arrival;

    int accessesSinceArrival;
    Traps.@Nullable Access suspectedWrite;

    /** Whether own code has run in the initialisers or regions that it is in. */
    boolean ownInInitialiser;

    /** The lock that it has just taken, and that traced code may yet claim. */
    @Nullable
    Section unclaimed;

    /** The object that its latest event writes, and the write itself if other threads use the object. */
    @Nullable
    Shadow writing;

    Writes.@Nullable Write sharedWrite;

    /** The signal that its latest event writes if a compare-and-set succeeds. */
    @Nullable
    Shadow conditional;

    long conditionalKey;

    /** The object that the call in its latest event reads, at some time before its next. */
    @Nullable
    Shadow reading;

    /** The id of the JDK object that it has called last since it took a lock, or 0. */
    long lastCalled;

    /** The id of the JDK object that it has read last since it released anything, or 0; then its version and the site. */
    long lastRead;

    long lastReadAt;

    /** The key that its next call is about; see {@link MapKeys}. */
    long key;

    boolean keyByIdentity;

    /** What is behind the synchronized wrapper that traced code has called last, and the site of that call. */
    @Nullable
    Shadow wrapped;

    int wrapperSite;

    /** The test that it has run or that started it, which may be over; see {@link RunningTests}. */
    RunningTests.@Nullable Test test;

    /** Whether the access at hand is one that such a wrapper makes. */
    boolean inWrapper;

    /** Whether it has started an optimistic read and not validated it, and whether the access at hand is optimistic. */
    boolean unvalidated;

    boolean optimistic;

    /** The traced classes that it is initialising, outermost first. */
    final List<Integer> initialising = new ArrayList<>(0);

    int regions;
    int housekeeping;
    int inAgent;
    boolean tracedInRegion;
    boolean tracedInStretch;

    /** Whether it stopped being quiet inside the agent's region, and has not made up for its acquires yet. */
    boolean missedAcquires;

    /** Whether sampling has ever left out one of its accesses. */
    boolean sampled;

    ThreadState(Thread javaThread, long serial, String name) {
        super(javaThread);
        this.serial = serial;
        this.name = name;
    }

    void beginStretch(long number, boolean mayBeOptimistic) {
        stretch = number;
        position = 0;
        since = 0;
        forked = false;
        epochIsOver = true;
        lastJoined = null;
        progress.clear();
        ownProgress.clear();
        readLocks.clear();
        mayLagBehindPinned = false;
        trying = 0;
        frames.clear();
        leaveSuspectedLine();
        ownInInitialiser = false;
        held.clear();
        unclaimed = null;
        writing = null;
        sharedWrite = null;
        conditional = null;
        reading = null;
        wrapped = null;
        unvalidated = mayBeOptimistic;
        initialising.clear();
        regions = 0;
        housekeeping = 0;
        inAgent = 0;
        tracedInRegion = false;
        tracedInStretch = false;
    }

    void leaveSuspectedLine() {
        arrival = null;
        suspectedWrite = null;
    }

    /** Pass 1 on entry and -1 on exit. */
    void count(long region, int step) {
        regions += step;
        housekeeping += region == Kind.INITIALISER ? 0 : step;
        inAgent += region == Kind.AGENT ? step : 0;
    }

    /** Whether it is inside housekeeping of the JDK that has run none of the program. */
    boolean isInHousekeeping() {
        return housekeeping > 0 && !tracedInRegion;
    }
}
