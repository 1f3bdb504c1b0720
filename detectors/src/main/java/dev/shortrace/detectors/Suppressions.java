package dev.shortrace.detectors;

import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * Races to count and not report. The detector looks past a suppressed partner for another, so a suppressed race never
 * hides an unsuppressed one.
 *
 * @param patterns each suppresses a race when it occurs in the variable or in a frame of either access. {@code *}
 *     stands for any text, and {@code ^} and {@code $} anchor the pattern at the start and the end
 * @param baseline the {@link Race#fingerprint() fingerprints} of known races. Behind a known partner, the detector looks at the variable's 64 latest reads and writes
 */
public record Suppressions(List<String> patterns, Set<String> baseline) implements Serializable {
    public static final Suppressions NONE = new Suppressions(List.of(), Set.of());

    public Suppressions {
        patterns = List.copyOf(patterns);
        baseline = Set.copyOf(baseline);
    }
}
