package dev.shortrace.agent.coverage;

import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Guesses which package an include was meant to name. */
final class NearestPackage {
    private NearestPackage() {}

    /** The loaded package, or parent of one, that the fewest edits give. It is empty if half the name would change. */
    static String of(String include, Set<String> loaded) {
        String wanted = include.replaceFirst("\\.?\\**$", "").toLowerCase(Locale.ROOT);
        SortedSet<String> candidates = new TreeSet<>();
        for (String name : loaded) {
            for (String candidate : PackageList.withParents(name)) {
                if (candidate.contains(".") || candidate.equals(name)) {
                    candidates.add(candidate);
                }
            }
        }
        String nearest = "";
        int fewest = wanted.length() / 2 + 1;
        for (String candidate : candidates) {
            int edits = edits(wanted, candidate.toLowerCase(Locale.ROOT), fewest);
            if (edits < fewest) {
                fewest = edits;
                nearest = candidate;
            }
        }
        return nearest;
    }

    /** The Levenshtein distance, or {@code enough} if it is at least that. Leading parts that were left out count once. */
    private static int edits(String wanted, String candidate, int enough) {
        if (candidate.endsWith("." + wanted)) {
            return 1;
        }
        if (Math.abs(wanted.length() - candidate.length()) >= enough) {
            return enough;
        }
        int[] row = new int[candidate.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 0; i < wanted.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (wanted.charAt(i) == candidate.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[candidate.length()];
    }
}
