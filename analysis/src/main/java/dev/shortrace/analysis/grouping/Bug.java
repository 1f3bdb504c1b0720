package dev.shortrace.analysis.grouping;

import dev.shortrace.analysis.FindingKind;
import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Finding;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The findings that one fix would remove, which every report shows as one entry: all pairs of sites on one field, or
 * one cycle of locks. Of the findings with one key it keeps the strongest, so a race replaces its suspect.
 */
public final class Bug {
    /** Further findings are only counted. */
    static final int MAX_EXAMPLES = 16;

    private final String id;
    private final OwnCode ownCode;
    private final Map<String, Report.Found> examples = new LinkedHashMap<>(2);
    private final Map<String, Entry> entries = new LinkedHashMap<>(2);

    private record Entry(String identity, int strength) {}

    /** What a finding did to its bug. */
    public enum Change {
        /** It is the bug's first. */
        FIRST,
        /** It is stronger than all before it: it proves a suspect, or shows that a prediction came true. */
        STRONGER,
        /** It adds a pair of sites, or is the strongest on its pair. */
        MORE,
        /** It was known. */
        NONE
    }

    Bug(String id, OwnCode ownCode) {
        this.id = id;
        this.ownCode = ownCode;
    }

    Change add(Report.Found found) {
        Finding finding = found.finding();
        int strength = strength(finding);
        Entry known = entries.get(finding.key());
        if (known != null && known.strength >= strength) {
            return Change.NONE;
        }
        Change change = entries.isEmpty()
                ? Change.FIRST
                : strength > strength(main().finding()) ? Change.STRONGER : Change.MORE;
        entries.put(finding.key(), new Entry(finding.identity(), strength));
        if (examples.size() < MAX_EXAMPLES || examples.containsKey(finding.key()) || change == Change.STRONGER) {
            examples.put(finding.key(), found);
        }
        return change;
    }

    /** Tells this bug from every other. It is the same in every run if the bug has a field or a single key. */
    public String id() {
        return id;
    }

    /** The finding to show in full: the strongest, in own code if possible, and otherwise the first. */
    public Report.Found main() {
        return Collections.min(
                examples.values(),
                Comparator.comparingInt((Report.Found found) -> -strength(found.finding()))
                        .thenComparing(found -> ownCode.isLibrary(found.finding())));
    }

    /** The findings that are kept whole, in the order found. */
    public List<Report.Found> examples() {
        return List.copyOf(examples.values());
    }

    /** How many distinct findings the bug has. */
    public int size() {
        return entries.size();
    }

    /** The identities of all its proved findings, or of all its suspects. */
    public List<String> identities(boolean proved) {
        return entries.values().stream()
                .filter(entry -> (entry.strength > 0) == proved)
                .map(Entry::identity)
                .distinct()
                .toList();
    }

    public FindingKind kind() {
        return FindingKind.of(main().finding());
    }

    public OwnCode ownCode() {
        return ownCode;
    }

    /** Whether it concerns libraries alone. A program that hangs concerns its owner wherever it hangs. */
    public boolean isInLibrary() {
        boolean hung =
                kind() == FindingKind.DEADLOCK && Subject.of(main().finding()).seen();
        return !hung && examples.values().stream().allMatch(found -> ownCode.isLibrary(found.finding()));
    }

    /** Whether every write caches an immutable value lazily. */
    public boolean isProbablyBenign() {
        List<Side> writes = sides().stream()
                .filter(side -> side.action() == Side.Action.WRITE)
                .toList();
        return size() == examples.size() && !writes.isEmpty() && writes.stream().allMatch(Side::lazy);
    }

    /** The sides of all the examples. */
    public List<Side> sides() {
        return examples.values().stream()
                .flatMap(found -> Side.of(found.finding()).stream())
                .toList();
    }

    /** Its place in a report, lowest first: own code before libraries, then by kind, and the benign last. */
    @SuppressWarnings("EnumOrdinal") // The kinds are declared in the order of a report, and no rank is stored.
    public int rank() {
        return ((isInLibrary() ? FindingKind.values().length : 0) + kind().ordinal()) * 2
                + (isProbablyBenign() ? 1 : 0);
    }

    private static int strength(Finding finding) {
        return !finding.proved() ? 0 : Subject.of(finding).seen() ? 2 : 1;
    }
}
