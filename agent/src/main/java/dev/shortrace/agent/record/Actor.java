package dev.shortrace.agent.record;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the recorder knows about one thread. All but its name and origin holds for one stretch of recording. */
final class Actor extends WeakTable.Entry {
    final long serial;
    final String name;

    /** The stack of the thread that started this one, until {@link #origin} has been made of it. */
    @Nullable
    Throwable start;

    String origin = "";

    /** The last batch that named this thread, its number there, and whether its origin is there too. */
    long batch;

    int number;
    boolean introduced;

    long stretch;

    /** The position of the thread's latest event; 0 if it has none in this stretch. */
    long position;

    boolean forked;

    @Nullable
    Actor lastJoined;

    /** Whether it has acted since it last signalled to the threads that come after all. */
    boolean unsignalled;

    /** How many of the events that come before all it has been ordered after. */
    long heard;

    final List<Section> held = new ArrayList<>(2);

    /** The lock that it has just taken, and that traced code may yet claim. */
    @Nullable
    Section unclaimed;

    /** The object that its latest event writes, and which part of it. */
    @Nullable
    Shadow writing;

    long writtenKey;

    /** The object that the call in its latest event reads, at some time before its next. */
    @Nullable
    Shadow reading;

    boolean optimistic;

    /** The traced classes that it is initialising, outermost first. */
    final List<Integer> initialising = new ArrayList<>(0);

    int regions;
    int housekeeping;
    boolean tracedInRegion;
    boolean tracedInStretch;

    Actor(Thread thread, long serial, String name) {
        super(thread);
        this.serial = serial;
        this.name = name;
    }

    void beginStretch(long number, boolean mayBeOptimistic) {
        stretch = number;
        position = 0;
        forked = false;
        lastJoined = null;
        unsignalled = false;
        heard = 0;
        held.clear();
        unclaimed = null;
        writing = null;
        reading = null;
        optimistic = mayBeOptimistic;
        initialising.clear();
        regions = 0;
        housekeeping = 0;
        tracedInRegion = false;
        tracedInStretch = false;
    }

    /** Whether it is inside housekeeping of the JDK that has run none of the program. */
    boolean isQuiet() {
        return housekeeping > 0 && !tracedInRegion;
    }
}
