package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The traced methods that one thread is in, so that an access can name its callers without a stack trace. The idea is
 * ThreadSanitizer's.
 *
 * <p>A traced method that makes calls takes a {@link Frame} on entry and keeps it in a local variable. It notes the site of
 * each call there, and gives the frame back however it ends. Both steps set the depth outright, so a step that an
 * overflowing stack has cut short does no lasting harm. The {@link Caller} of a frame is only worked out when an access
 * needs it. While the ring is closed a method gets no frame, so a burst knows the callers that were entered during it.
 *
 * <p>Stacks are found by thread id, as a {@link RepeatFilter} is. A thread that has lost its place takes it back at its
 * next call, and has fewer callers until then.
 */
public final class ShadowStack {
    /** An access below this many frames has no callers. */
    private static final int DEEPEST = 1024;

    private static final @Nullable ShadowStack[] STACKS = new ShadowStack[4096];

    /** Whether each site is in a method that has no frame of its own. */
    private static volatile boolean[] frameless = new boolean[0];

    /** Counts the openings of the ring. */
    private static int burst;

    /** Threads may lose each other's counts. */
    private static long tooDeep;

    private final long threadId;
    private final int slot;
    private @Nullable Frame[] frames = new Frame[8];
    private int depth;

    /** One run of a method. The thread uses the object again for each later method at that depth. */
    private static final class Frame {
        final ShadowStack stack;
        final int depth;
        final int outerDepth;

        /** The call that the method is making, or 0 before its first. */
        int site;

        int burst;
        boolean resolved;

        @Nullable
        Caller callers;

        Frame(ShadowStack stack, int depth, int outerDepth) {
            this.stack = stack;
            this.depth = depth;
            this.outerDepth = outerDepth;
        }
    }

    private ShadowStack(long threadId) {
        this.threadId = threadId;
        this.slot = slotOf(threadId);
    }

    @Hook
    @ForceInline
    public static @Nullable Object enterFrame() {
        return Ring.on ? push(false) : null;
    }

    /** For a class's initialiser, which no call has started. */
    @Hook
    public static @Nullable Object enterOutermostFrame() {
        return Ring.on ? push(true) : null;
    }

    @Hook
    @ForceInline
    public static void calling(@Nullable Object frame, int site) {
        if (frame != null) {
            noteCall(frame, site);
        }
    }

    @Hook
    @ForceInline
    public static void exitFrame(@Nullable Object frame) {
        if (frame != null) {
            pop(frame);
        }
    }

    /** Before the code of the site can run. */
    public static synchronized void setFrameless(int site, boolean value) {
        boolean[] sites = site < frameless.length ? frameless : Arrays.copyOf(frameless, 2 * site + 1);
        sites[site] = value;
        frameless = sites;
    }

    /** How many methods were entered too deep in a stack for their callers to be kept. */
    public static long tooDeep() {
        return tooDeep;
    }

    /** A number that changes whenever hooks may have been skipped. */
    public static int burst() {
        return burst;
    }

    static void beginBurst() {
        burst++;
    }

    /** The callers of the method that has this site, and that the current thread is in. Site 0 is in untraced code. */
    @ForceInline
    static @Nullable Caller callers(Thread current, int site) {
        long id = Threads.id(current);
        ShadowStack stack = STACKS[slotOf(id)];
        Frame top = stack == null || stack.threadId != id ? null : stack.live(stack.depth);
        if (top == null) {
            return null;
        }
        if (!top.resolved) {
            top.stack.resolve(top.depth);
        }
        boolean[] sites = frameless;
        return site == 0 || (site < sites.length && sites[site]) ? through(top) : top.callers;
    }

    @DontInline
    private static Frame push(boolean outermost) {
        long id = Threads.id(Thread.currentThread());
        ShadowStack stack = STACKS[slotOf(id)];
        if (stack == null || stack.threadId != id) {
            stack = new ShadowStack(id);
            STACKS[stack.slot] = stack;
        }
        int depth = stack.depth + 1;
        Frame frame = depth < stack.frames.length ? stack.frames[depth] : null;
        if (frame == null) {
            frame = stack.newFrame(depth);
        }
        if (depth >= DEEPEST) {
            tooDeep++;
        }
        if (outermost) {
            frame.callers = null;
        }
        frame.site = 0;
        frame.burst = burst;
        frame.resolved = outermost;
        stack.depth = frame.depth;
        return frame;
    }

    @DontInline
    @SuppressWarnings("ReferenceEquality") // A stack is its thread's alone.
    private static void noteCall(Object token, int site) {
        if (token instanceof Frame frame) {
            ShadowStack stack = frame.stack;
            frame.site = site;
            stack.depth = frame.depth;
            if (STACKS[stack.slot] != stack) {
                STACKS[stack.slot] = stack;
            }
        }
    }

    @DontInline
    private static void pop(Object token) {
        if (token instanceof Frame frame) {
            frame.stack.depth = frame.outerDepth;
        }
    }

    /** All methods below the deepest frame share one, which leaves the depth as it is. */
    private Frame newFrame(int at) {
        if (at >= frames.length) {
            frames = Arrays.copyOf(frames, Math.min(2 * at, DEEPEST + 2));
        }
        Frame frame = new Frame(this, Math.min(at, DEEPEST), at - 1);
        frames[at] = frame;
        return frame;
    }

    /** The frame at this depth, unless methods below it may have run without one. */
    @ForceInline
    private @Nullable Frame live(int at) {
        Frame frame = at < DEEPEST ? frames[at] : null;
        return frame != null && frame.burst == burst ? frame : null;
    }

    @DontInline
    private void resolve(int innermost) {
        int first = innermost;
        Frame outer = live(first - 1);
        while (outer != null && !outer.resolved) {
            first--;
            outer = live(first - 1);
        }
        for (int at = first; at <= innermost; at++) {
            Frame frame = frames[at];
            if (frame != null) {
                Caller callers = outer == null ? null : through(outer);
                frame.callers = callers;
                frame.resolved = true;
            }
            outer = frame;
        }
    }

    /** The callers of whatever the frame's method is calling. */
    private static @Nullable Caller through(Frame frame) {
        return frame.site == 0 ? frame.callers : Caller.of(frame.site, frame.callers);
    }

    @ForceInline
    private static int slotOf(long threadId) {
        return (int) threadId & (STACKS.length - 1);
    }
}
