package dev.shortrace.agent.hang;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The threads that wait for a class to be initialised, read from HotSpot's thread dump, which alone tells them. The dump
 * does not say who initialises the class. That is the thread that has its initialiser on the stack. If none has, that
 * thread has not got past the supertypes, so it is running the initialiser of one or is waiting for one.
 */
final class InitialisationWaits {
    private static final Pattern THREAD = Pattern.compile(
            ".*\" #(\\d{1,18}) (?:\\[\\d+] )?(?:daemon )?prio=.*| +Mounted virtual thread .*#(\\d{1,18})");
    private static final Pattern INITIALISER = Pattern.compile("\tat (\\S+)\\.<clinit>\\(.*");
    private static final String WAITING = "\t- waiting on the Class initialization monitor for ";

    static final InitialisationWaits NONE = new InitialisationWaits("", List.of());

    private final List<Class<?>> unfinished;
    private final Map<Long, String> awaited = new TreeMap<>();
    private final Map<String, Long> running = new HashMap<>();

    /** The dumps of some releases leave out the stack of a virtual thread that is running. */
    private int missingStacks;

    record Awaited(String className, long holderId) {}

    /** Takes the classes that are loaded and not yet initialised. */
    InitialisationWaits(String dump, List<Class<?>> unfinished) {
        this.unfinished = unfinished;
        long thread = ThreadSample.NOBODY;
        for (String line : dump.lines().toList()) {
            Matcher header = THREAD.matcher(line);
            Matcher frame = INITIALISER.matcher(line);
            if (line.startsWith(WAITING)) {
                awaited.put(thread, line.substring(WAITING.length()).strip());
            } else if (frame.matches()) {
                running.put(frame.group(1), thread);
            } else if (line.startsWith("   Carrying virtual thread")) {
                missingStacks++;
            } else if (!line.startsWith("\t") && header.matches()) {
                missingStacks -= header.group(1) == null ? 1 : 0;
                thread = Long.parseLong(header.group(header.group(1) == null ? 2 : 1));
            } else if (line.isEmpty()) {
                thread = ThreadSample.NOBODY;
            }
        }
    }

    /** Null if the thread waits for no class, or if the thread that initialises it cannot be told. */
    @Nullable
    Awaited awaitedBy(long threadId) {
        String name = awaited.get(threadId);
        if (name == null) {
            return null;
        }
        List<Class<?>> namesakes =
                unfinished.stream().filter(type -> type.getName().equals(name)).toList();
        if (namesakes.size() != 1) {
            return null;
        }
        Long runner = running.get(name);
        long holder = runner != null ? runner : busyAbove(namesakes.get(0), threadId);
        return holder == ThreadSample.NOBODY || holder == threadId ? null : new Awaited(name, holder);
    }

    /** The thread that initialises the supertype which holds this class up, or else the oldest that waits for it. */
    private long busyAbove(Class<?> type, long waiter) {
        String supertype = missingStacks > 0 || type.isInterface() ? null : supertypeHoldingUp(type);
        Long runner = running.get(supertype);
        if (runner != null && runner != waiter) {
            return runner;
        }
        for (Map.Entry<Long, String> other : awaited.entrySet()) {
            if (other.getValue().equals(supertype)) {
                return other.getKey();
            }
        }
        return ThreadSample.NOBODY;
    }

    /** A class waits only for some of its interfaces, so an interface counts only if nothing else can be the cause. */
    private @Nullable String supertypeHoldingUp(Class<?> type) {
        Set<String> interfaces = new HashSet<>();
        for (Class<?> at = type; at != null && unfinished.contains(at); at = at.getSuperclass()) {
            if (!at.equals(type) && isBusy(at)) {
                return at.getName();
            }
            addBusyInterfaces(at, interfaces);
        }
        return interfaces.size() == 1 ? interfaces.iterator().next() : null;
    }

    private void addBusyInterfaces(Class<?> type, Set<String> names) {
        for (Class<?> implemented : type.getInterfaces()) {
            if (isBusy(implemented) && unfinished.contains(implemented)) {
                names.add(implemented.getName());
            }
            addBusyInterfaces(implemented, names);
        }
    }

    private boolean isBusy(Class<?> type) {
        return running.containsKey(type.getName()) || awaited.containsValue(type.getName());
    }
}
