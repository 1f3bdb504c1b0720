package dev.shortrace.agent.hang;

import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.record.TraceNames.HeldLock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the places of a hang as the recorder writes sites, so that it has the fingerprint of the predicted deadlock.
 * Each method takes what the recorder knows of the lock, and the characters that the callers may have.
 */
final class HangSites {
    private HangSites() {}

    static String waiting(ThreadSample thread, @Nullable HeldLock lock, int room) {
        return text(places(thread.stack(), Frames.firstCaller(thread.stack())), lock, room);
    }

    /** Where the thread took the lock. Pass the index of the frame that has it, or a negative number. */
    static String holding(ThreadSample thread, int frame, @Nullable HeldLock lock, int room) {
        List<Site> places = frame < 0 ? new ArrayList<>() : places(thread.stack(), frame);
        if (places.isEmpty()) {
            return text(lock == null ? List.of() : lock.places(), lock, room);
        }
        // The frame has since moved on to another line, so only the recorder can tell the right one.
        StackTraceElement now = thread.stack().get(frame);
        StackTraceElement method = new StackTraceElement(now.getClassName(), now.getMethodName(), now.getFileName(), 0);
        places.set(0, lock != null && lock.traced() ? lock.places().get(0) : Site.of(method));
        return text(places, lock, room);
    }

    private static List<Site> places(List<StackTraceElement> stack, int from) {
        List<Site> places = new ArrayList<>();
        for (int i = from; i < stack.size(); i++) {
            if (!Frames.isHidden(stack.get(i))) {
                places.add(Site.of(stack.get(i)));
            }
        }
        return places;
    }

    private static String text(List<Site> places, @Nullable HeldLock lock, int room) {
        if (places.isEmpty()) {
            return "";
        }
        StringBuilder callers = new StringBuilder();
        for (Site caller : places.subList(1, places.size())) {
            String line = "\n" + caller.qualifiedFrame();
            if (callers.length() + line.length() > room) {
                break;
            }
            callers.append(line);
        }
        return places.get(0).head()
                + (lock == null || lock.field().isEmpty() ? "" : "\n@holder " + lock.field())
                + callers;
    }
}
