package dev.shortrace.detectors;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Findings to count and not report. The detector looks past a suppressed partner for another, so a suppressed race never
 * hides an unsuppressed one.
 *
 * @param patterns each suppresses a race or a suspect when it occurs in the variable, in its name or in a frame of either
 *     access. {@code *} stands for any text, and {@code ^} and {@code $} anchor the pattern at the start and the end
 * @param baseline the {@link Finding#identity() identities} or {@link Finding#fingerprint() fingerprints} of known proved
 *     findings. They hide their suspects too. Behind a known partner, the detector looks at the variable's 64 latest
 *     reads and writes
 * @param topPatterns like {@code patterns}, but they match only the innermost frame of either access
 * @param deadlockPatterns each suppresses a deadlock when it occurs in a lock, in its name or in a frame of any wait
 * @param suspectBaseline like {@code baseline}, for known suspects. They do not hide the findings that prove them
 */
public record Suppressions(
        List<String> patterns,
        Set<String> baseline,
        List<String> topPatterns,
        List<String> deadlockPatterns,
        Set<String> suspectBaseline)
        implements Serializable {
    public static final Suppressions NONE = new Suppressions(List.of(), Set.of());

    public Suppressions {
        patterns = List.copyOf(patterns);
        baseline = Set.copyOf(baseline);
        // An object that the first release serialised lacks these three.
        topPatterns = List.copyOf(Objects.requireNonNullElse(topPatterns, List.of()));
        deadlockPatterns = List.copyOf(Objects.requireNonNullElse(deadlockPatterns, List.of()));
        suspectBaseline = Set.copyOf(Objects.requireNonNullElse(suspectBaseline, Set.of()));
    }

    public Suppressions(List<String> patterns, Set<String> baseline) {
        this(patterns, baseline, List.of(), List.of(), Set.of());
    }
}
