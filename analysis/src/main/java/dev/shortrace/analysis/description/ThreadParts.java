package dev.shortrace.analysis.description;

import dev.shortrace.analysis.description.Description.Frame;
import dev.shortrace.analysis.description.Description.HeldLock;
import dev.shortrace.analysis.description.Description.ThreadPart;
import dev.shortrace.analysis.grouping.OwnCode;
import dev.shortrace.analysis.grouping.Side;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Section;
import java.util.ArrayList;
import java.util.List;

/** Describes what each thread of a finding does, and decides which frames and locks a reader can do without. */
record ThreadParts(OwnCode ownCode) {
    /** A shorter run of frames takes no more room than the line that would stand for it. */
    private static final int SHORTEST_FOLD = 2;

    List<ThreadPart> accesses(Finding finding) {
        List<ThreadPart> parts = new ArrayList<>();
        for (Side side : Side.of(finding)) {
            List<HeldLock> locks = side.locks().stream()
                    .map(lock -> held(side, lock, lock.name(), isFrameworks(side, lock)))
                    .toList();
            String holding = locks.isEmpty()
                    ? ", holding no lock"
                    : locks.stream().allMatch(HeldLock::folded) ? ", holding no lock of your own" : "";
            parts.add(part(side, Words.event(side) + holding, "", locks));
        }
        return parts;
    }

    List<ThreadPart> attempts(Deadlock deadlock) {
        List<Deadlock.Wait> waits = deadlock.waits();
        List<Side> sides = Side.of(deadlock);
        List<ThreadPart> parts = new ArrayList<>();
        for (int i = 0; i < waits.size(); i++) {
            Side side = sides.get(i);
            String wants = lockName(waits, i);
            String holds = lockName(waits, (i + waits.size() - 1) % waits.size());
            String title = side.thread() + (deadlock.hung() ? " waits for " : " wants ") + wants + " (event "
                    + side.index() + ")";
            parts.add(part(side, title, wants, List.of(held(side, waits.get(i).held(), holds, false))));
        }
        return parts;
    }

    /** Whether a library took the lock around own code, as a server does for each of its connections. */
    boolean isFrameworks(Side side, Section lock) {
        return side.own() && !lock.own() && (lock.frame().isEmpty() || ownCode.isLibrary(lock.frame()));
    }

    /** The name of the lock that a thread wants. Two locks of one name, as of two accounts, keep their numbers. */
    private static String lockName(List<Deadlock.Wait> waits, int at) {
        Deadlock.Wait wait = waits.get(at);
        boolean ambiguous =
                waits.stream().filter(other -> other.name().equals(wait.name())).count() > 1;
        int number = wait.lock().lastIndexOf('@');
        return ambiguous && number >= 0 && !wait.name().equals(wait.lock())
                ? wait.name() + wait.lock().substring(number)
                : wait.name();
    }

    private ThreadPart part(Side side, String title, String wants, List<HeldLock> locks) {
        return new ThreadPart(
                side.index(),
                side.thread(),
                side.action().word(),
                title,
                Words.side(side),
                wants,
                frames(side.frames(), false),
                locks,
                origin(side.origin()),
                side.test());
    }

    /** A pool starts a thread for whichever task comes first, so the callers of a library's start would mislead. */
    private List<Frame> origin(List<String> stack) {
        if (stack.isEmpty() || !ownCode.isLibrary(stack.get(0))) {
            return frames(stack, true);
        }
        List<Frame> frames = new ArrayList<>();
        stack.forEach(frame -> frames.add(new Frame(frame, !frames.isEmpty())));
        return frames;
    }

    /** The callers of an acquire are left out where the thread's own stack shows them already. */
    private HeldLock held(Side side, Section lock, String name, boolean folded) {
        List<String> acquired = new ArrayList<>();
        if (!lock.frame().isEmpty()) {
            acquired.add(lock.frame());
            if (!lock.stack().isEmpty() && !side.callers().contains(lock.stack().get(0))) {
                acquired.addAll(lock.stack());
            }
        }
        return new HeldLock(name + (lock.shared() ? " for reading" : ""), frames(acquired, true), folded);
    }

    /** Folds libraries' frames. Those that lead to the first own frame stay, unless the stack is only background. */
    private List<Frame> frames(List<String> stack, boolean background) {
        List<Frame> frames = new ArrayList<>();
        boolean folding = background;
        for (int start = 0; start < stack.size(); ) {
            int end = start + 1;
            boolean library = ownCode.isLibrary(stack.get(start));
            while (start > 0 && library && end < stack.size() && ownCode.isLibrary(stack.get(end))) {
                end++;
            }
            boolean folded = folding && end - start >= SHORTEST_FOLD;
            stack.subList(start, end).forEach(frame -> frames.add(new Frame(Words.site(frame), folded)));
            folding |= !library;
            start = end;
        }
        return frames;
    }
}
