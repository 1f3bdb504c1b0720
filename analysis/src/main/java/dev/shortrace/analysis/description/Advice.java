package dev.shortrace.analysis.description;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.grouping.Bug;
import dev.shortrace.analysis.grouping.Side;
import dev.shortrace.analysis.grouping.Subject;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says what is wrong and what usually fixes it, as far as the findings show that. */
final class Advice {
    static final String LAZY =
            "Each write caches an immutable value that is computed on first use. If every thread computes an equal value, the race"
                    + " only repeats work. If there must be just one such object, create it under a lock or when the class is loaded.";

    private static final Pattern HELD_TYPE = Pattern.compile(".* \\((.+)\\)");
    private static final Pattern JDK_OBJECT =
            Pattern.compile("(?:java|javax|sun|jdk|com\\.sun)\\.[\\w.]*?(\\w[\\w$]*)@\\d+.*");

    /** What to use in place of a class of the JDK that is not thread-safe. */
    private static final Map<String, String> REPLACEMENTS = replacements();

    private Advice() {}

    static String forCycle(Deadlock deadlock) {
        List<String> locks = deadlock.waits().stream().map(Deadlock.Wait::lock).toList();
        if (locks.stream().anyMatch(lock -> lock.endsWith(".<clinit>"))) {
            return "A thread waits for a class that another thread is initialising. Do not let a static initialiser wait for a lock, for a thread or for a class that depends on it.";
        }
        if (locks.stream().anyMatch(lock -> lock.endsWith(".<end>"))) {
            return "A thread waits for the end of another thread. Release every lock that the other thread needs before calling join.";
        }
        if (locks.size() == 1) {
            return "A read lock cannot be upgraded. Release it before taking the write lock.";
        }
        boolean onePlace =
                deadlock.waits().stream().map(Deadlock.Wait::frame).distinct().count() == 1
                        && Subject.isFromAgent(deadlock);
        return onePlace
                ? "The same code takes these locks in an order that depends on its arguments. Order them by something fixed, such as an id."
                : Rule.DEADLOCK.help();
    }

    /** Empty if the findings give no hint. */
    static String forAccesses(Bug bug) {
        Finding finding = bug.main().finding();
        if (!Subject.isFromAgent(finding)) {
            return "";
        }
        String variable = Subject.of(finding).variable();
        String type = typeOf(finding.name(), variable);
        String locking = locking(bug);
        if (!locking.isEmpty()) {
            return locking;
        }
        if (type.endsWith("]")) {
            return "The elements of an array are never volatile. Use an atomic array, or hold one lock at every access.";
        }
        if (!type.isEmpty()) {
            String replacement = REPLACEMENTS.getOrDefault(type, "Give each thread or each call its own");
            return type + " is not thread-safe. " + replacement + ", or hold one lock at every use.";
        }
        if (readsAndWritesOnOneLine(bug)) {
            return "One line reads the field and then writes it, so volatile alone would still lose updates. Use an atomic class such as AtomicLong, or hold one lock at every access.";
        }
        return bug.examples().stream().anyMatch(Advice::bothWrite)
                ? "Several threads overwrite the field. If each should keep its own value, as for one request, use a local variable or an argument. Otherwise hold one lock at every access."
                : "If the field only passes a value to other threads, declare it volatile. If it is updated from its old value, use an atomic class or a lock.";
    }

    /** The simple name of the class of a racing object or array; empty if the variable is a field. */
    private static String typeOf(String name, String variable) {
        Matcher held = HELD_TYPE.matcher(name);
        if (held.matches()) {
            return held.group(1);
        }
        Matcher object = JDK_OBJECT.matcher(variable);
        return variable.contains("[]")
                ? "[]"
                : object.matches() && Character.isUpperCase(object.group(1).charAt(0)) ? object.group(1) : "";
    }

    /** What the locks at the racing sites show; empty if no site holds a lock of the program's. */
    private static String locking(Bug bug) {
        ThreadParts parts = new ThreadParts(bug.ownCode());
        Map<String, Set<String>> locksBySite = new LinkedHashMap<>();
        Map<String, Integer> sitesByLock = new LinkedHashMap<>();
        for (Report.Found example : bug.examples()) {
            for (Side side : Side.of(example.finding())) {
                Set<String> held = new LinkedHashSet<>();
                for (Section lock : side.locks()) {
                    if (lock.shared()
                            && !parts.isFrameworks(side, lock)
                            && side.action() == Side.Action.WRITE
                            && side.locks().size() == 1) {
                        return "The write at " + side.frame() + " holds " + lock.name()
                                + " only for reading, which keeps no other reader out. Take the write lock there.";
                    }
                    if (!parts.isFrameworks(side, lock)) {
                        held.add(isOwner(lock, Subject.of(example.finding()).variable()) ? "`this`" : lock.name());
                    }
                }
                // A site counts as guarded only if it held the lock every time.
                locksBySite.computeIfAbsent(side.frame(), site -> held).retainAll(held);
            }
        }
        locksBySite.values().forEach(held -> held.forEach(lock -> sitesByLock.merge(lock, 1, Integer::sum)));
        if (sitesByLock.isEmpty()) {
            return "";
        }
        String lock = Collections.max(sitesByLock.entrySet(), Map.Entry.comparingByValue())
                .getKey();
        List<String> without = new ArrayList<>(locksBySite.keySet());
        without.removeIf(site -> locksBySite.getOrDefault(site, Set.of()).contains(lock));
        if (without.isEmpty()) {
            return "Every site holds a lock, but the threads do not hold the same one. Use one lock object for all accesses.";
        }
        return "It is guarded by " + lock + " at " + (locksBySite.size() - without.size()) + " of the "
                + locksBySite.size() + " sites that race. Hold that lock at " + Words.list(without) + " too.";
    }

    /** Whether the lock is the monitor of the object whose field races. */
    private static boolean isOwner(Section lock, String variable) {
        int number = variable.lastIndexOf('@');
        return number > 0
                && lock.lock().endsWith(variable.substring(number))
                && !JDK_OBJECT.matcher(variable).matches()
                && !variable.contains("[");
    }

    private static boolean bothWrite(Report.Found found) {
        return Side.of(found.finding()).stream().allMatch(side -> side.action() == Side.Action.WRITE);
    }

    private static boolean readsAndWritesOnOneLine(Bug bug) {
        Map<String, Side.Action> actions = new HashMap<>();
        return bug.sides().stream()
                .anyMatch(side -> actions.computeIfAbsent(side.frame(), site -> side.action()) != side.action());
    }

    private static Map<String, String> replacements() {
        Map<String, String> table = new HashMap<>();
        Map.of(
                        "HashMap", "Use a ConcurrentHashMap",
                        "LinkedHashMap WeakHashMap IdentityHashMap EnumMap", "Wrap it with Collections.synchronizedMap",
                        "TreeMap", "Use a ConcurrentSkipListMap",
                        "HashSet", "Use ConcurrentHashMap.newKeySet()",
                        "TreeSet", "Use a ConcurrentSkipListSet",
                        "ArrayList LinkedList", "Use a CopyOnWriteArrayList or a concurrent queue",
                        "ArrayDeque", "Use a ConcurrentLinkedDeque",
                        "PriorityQueue", "Use a PriorityBlockingQueue",
                        "SimpleDateFormat", "Use a DateTimeFormatter, which is immutable",
                        "GregorianCalendar Date", "Use the immutable classes of java.time")
                .forEach((types, replacement) ->
                        Arrays.stream(types.split(" ")).forEach(type -> table.put(type, replacement)));
        return table;
    }
}
