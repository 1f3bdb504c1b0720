package dev.shortrace.agent.instrument;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts the classes that the JVM has loaded, by whether they are traced, so that a summary can say what was not looked
 * at. It leaves out the JDK's. Any thread, also from inside the transformer.
 */
public final class ClassCensus {
    /** The names that each table holds. */
    private static final int MOST_NAMES = 10_000;

    private final Scope scope;
    private final Map<String, Scope> unmatched = new LinkedHashMap<>();
    private final Map<String, Integer> tracedByPackage = new HashMap<>();
    private final Map<String, Integer> untracedByPackage = new HashMap<>();

    /** By class, because another agent may have a class transformed many times. */
    private final Map<String, Integer> tooLarge = new HashMap<>();

    private final Map<String, Integer> uninstrumented = new HashMap<>();
    private long loaded;
    private long traced;
    private long unlisted;

    public ClassCensus(Scope scope, List<String> includes) {
        this.scope = scope;
        for (String include : includes) {
            unmatched.put(include, Scope.of(List.of(include)));
        }
    }

    /** Takes each class once, by its internal name. */
    synchronized void addLoaded(String name, boolean isTraced) {
        loaded++;
        if (isJdk(name)) {
            return;
        }
        traced += isTraced ? 1 : 0;
        Map<String, Integer> packages = isTraced ? tracedByPackage : untracedByPackage;
        String packageName =
                name.substring(0, Math.max(0, name.lastIndexOf('/'))).replace('/', '.');
        put(packages, packageName, packages.getOrDefault(packageName, 0) + 1);
        for (Map.Entry<String, Scope> include : new ArrayList<>(unmatched.entrySet())) {
            if (include.getValue().traces(name)) {
                unmatched.remove(include.getKey());
            }
        }
    }

    synchronized void addMethodsTooLarge(String name, int methods) {
        if (methods > 0) {
            put(tooLarge, name, methods);
        }
    }

    synchronized void addUninstrumented(String name) {
        if (put(uninstrumented, name, 1) && scope.traces(name) && traced > 0) {
            traced--;
        }
    }

    /** All classes so far, the JDK's too. */
    public synchronized long loadedClasses() {
        return loaded;
    }

    public synchronized long tracedClasses() {
        return traced;
    }

    public synchronized long methodsTooLarge() {
        long methods = 0;
        for (int count : tooLarge.values()) {
            methods += count;
        }
        return methods;
    }

    public synchronized long uninstrumentedClasses() {
        return uninstrumented.size();
    }

    /** The classes for which a table had no room. */
    public synchronized long unlistedClasses() {
        return unlisted;
    }

    /** The number of traced classes in each package. */
    public synchronized Map<String, Integer> tracedPackages() {
        return new HashMap<>(tracedByPackage);
    }

    public synchronized Map<String, Integer> untracedPackages() {
        return new HashMap<>(untracedByPackage);
    }

    /** The includes that have covered no class so far, as the user wrote them. */
    public synchronized List<String> unmatchedIncludes() {
        return new ArrayList<>(unmatched.keySet());
    }

    /** Returns whether the name is new to the table. */
    private boolean put(Map<String, Integer> table, String name, int count) {
        if (table.size() == MOST_NAMES && !table.containsKey(name)) {
            unlisted++;
            return false;
        }
        return table.put(name, count) == null;
    }

    /** The JDK also generates classes, such as proxies, in packages that none of its modules has. */
    private static boolean isJdk(String name) {
        return ClassResolver.isJdk(name) || name.startsWith("jdk/") || name.startsWith("com/sun/proxy/");
    }
}
