package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.Caller;
import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Sites;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the trace calls a thread or a lock. Only the recorder's thread may ask. */
public final class TraceNames {
    private final ThreadTable threads;
    private final Sites sites;

    /**
     * A lock that a thread was seen to take.
     *
     * @param field the field that holds the lock, or empty
     * @param places the place in traced code that took it or made the call that did, and then its callers
     * @param traced whether traced code itself took it
     */
    public record HeldLock(String name, String field, List<Site> places, boolean traced) {}

    TraceNames(ThreadTable threads, Sites sites) {
        this.threads = threads;
        this.sites = sites;
    }

    public String thread(Thread thread) {
        return threads.findOrAdd(thread).name;
    }

    /** The lock among those that the thread was seen to take since the last gap, or null. */
    public @Nullable HeldLock heldLock(Thread holder, Predicate<Object> isTheLock) {
        ThreadState thread = threads.findOrAdd(holder);
        if (threads.isInThisStretch(thread)) {
            List<Section> sections = new ArrayList<>(thread.held);
            sections.addAll(thread.readLocks);
            for (Section section : sections) {
                Object lock = section.lock.get();
                if (lock != null && isTheLock.test(lock)) {
                    return new HeldLock(
                            name(section.lock), field(section.lock), places(section), section.site != Sites.NONE);
                }
            }
        }
        return null;
    }

    private List<Site> places(Section section) {
        List<Site> places = new ArrayList<>();
        if (section.site != Sites.NONE) {
            places.add(sites.get(section.site));
        }
        Caller caller = section.stack instanceof Caller innermost ? innermost : null;
        for (; caller != null && places.size() <= SiteNames.OWN_CALLERS; caller = caller.outer) {
            places.add(sites.get(caller.site));
        }
        return places;
    }

    private String field(Shadow lock) {
        Site field = lock.holder == Sites.NONE ? null : sites.get(lock.holder);
        return field == null ? "" : field.owner().replace('/', '.') + "." + field.member();
    }

    /** As {@link Operands} has it. */
    private static String name(Shadow lock) {
        String label = new String(lock.type.label, StandardCharsets.UTF_8);
        return lock.isClass
                ? label + ".class" + (lock.type.copy == 0 ? "" : "@" + lock.type.copy)
                : label + "@" + lock.id;
    }
}
