package dev.shortrace.agent.coverage;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Lists the packages that ran untraced. A library has dozens, so those that agree in their first three parts are given
 * as their common parent, unless that parent also covers traced code.
 */
final class PackageList {
    private static final int MOST_SHOWN = 12;
    private static final int PARTS_OF_A_LIBRARY = 3;

    private PackageList() {}

    /** Takes the number of classes in each untraced package. The result has the package with the most classes first. */
    static String of(Map<String, Integer> untraced, Set<String> traced) {
        Set<String> aboveTraced = new HashSet<>();
        for (String name : traced) {
            aboveTraced.addAll(withParents(name));
        }
        Map<String, Library> libraries = new HashMap<>();
        for (Map.Entry<String, Integer> entry : untraced.entrySet()) {
            libraries.merge(
                    rootOf(entry.getKey(), aboveTraced), new Library(entry.getKey(), entry.getValue()), Library::with);
        }
        List<Library> sorted = new ArrayList<>(libraries.values());
        sorted.sort(Comparator.comparingInt(Library::classes).reversed().thenComparing(Library::name));
        List<String> shown = new ArrayList<>();
        for (Library library : sorted.subList(0, Math.min(MOST_SHOWN, sorted.size()))) {
            shown.add(library.name.isEmpty() ? "(unnamed package)" : library.name);
        }
        return String.join(",", shown)
                + (sorted.size() > MOST_SHOWN ? " and " + (sorted.size() - MOST_SHOWN) + " more" : "");
    }

    /** For {@code com.acme.shop}: {@code com}, {@code com.acme} and {@code com.acme.shop}. */
    static List<String> withParents(String name) {
        List<String> names = new ArrayList<>();
        for (int dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
            names.add(name.substring(0, dot));
        }
        names.add(name);
        return names;
    }

    private static String rootOf(String name, Set<String> aboveTraced) {
        List<String> names = withParents(name);
        for (int i = PARTS_OF_A_LIBRARY - 1; i < names.size(); i++) {
            if (!aboveTraced.contains(names.get(i))) {
                return names.get(i);
            }
        }
        return name;
    }

    private record Library(String name, int classes) {
        Library with(Library other) {
            List<String> common = withParents(name);
            common.retainAll(withParents(other.name));
            return new Library(common.get(common.size() - 1), classes + other.classes);
        }
    }
}
