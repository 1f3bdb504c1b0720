package dev.shortrace.analysis.grouping;

import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Finding;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * Sorts findings into {@link Bug}s. It grows with the distinct findings, so its owner watches {@link #size}. One thread
 * at a time.
 */
public final class Bugs {
    private final OwnCode ownCode = new OwnCode();
    private final Set<Bug> all = new LinkedHashSet<>();
    private final Map<String, Bug> byTrait = new HashMap<>();
    private final Map<String, Bug> byKey = new HashMap<>();

    /** A finding's bug, and what the finding did to it. */
    public record Added(Bug bug, Bug.Change change) {}

    /**
     * Adds a finding to its bug.
     *
     * @param scope findings of different scopes are never one bug, as those of two programs whose sites are numbers
     */
    public Added add(Report.Found found, String scope) {
        Bug bug = byKey.computeIfAbsent(scope + "\n" + found.finding().key(), key -> bugFor(found, scope));
        return new Added(bug, bug.add(found));
    }

    /** Whether a finding with this one's key has been added. */
    public boolean contains(Report.Found found, String scope) {
        return byKey.containsKey(scope + "\n" + found.finding().key());
    }

    public OwnCode ownCode() {
        return ownCode;
    }

    /** How many distinct findings all the bugs have. */
    public int size() {
        return byKey.size();
    }

    /** The bugs in the order in which a report lists them. */
    public List<Bug> ranked() {
        return ranked(all);
    }

    /** The given bugs by {@link Bug#rank}, and otherwise in their order. */
    public static List<Bug> ranked(Collection<Bug> bugs) {
        Map<Integer, List<Bug>> byRank = new TreeMap<>();
        bugs.forEach(bug ->
                byRank.computeIfAbsent(bug.rank(), rank -> new ArrayList<>()).add(bug));
        return byRank.values().stream().flatMap(List::stream).toList();
    }

    public void remove(Bug bug) {
        all.remove(bug);
        byTrait.values().removeIf(bug::equals);
        byKey.values().removeIf(bug::equals);
    }

    public void clear() {
        all.clear();
        byTrait.clear();
        byKey.clear();
    }

    private Bug bugFor(Report.Found found, String scope) {
        List<String> traits =
                traitsOf(found).stream().map(trait -> scope + "\n" + trait).toList();
        Bug bug = traits.stream()
                .map(byTrait::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseGet(() -> new Bug(traits.get(0), ownCode));
        traits.forEach(trait -> byTrait.putIfAbsent(trait, bug));
        all.add(bug);
        return bug;
    }

    /** Findings that share any of these are one bug. */
    private static List<String> traitsOf(Report.Found found) {
        Finding finding = found.finding();
        Subject subject = Subject.of(finding);
        if (!subject.field().isEmpty()) {
            return List.of("field " + subject.field());
        }
        List<String> traits = new ArrayList<>(List.of(finding.key()));
        if (Subject.isFromAgent(finding) && !subject.variable().isEmpty()) {
            // No field holds the object. Each call may make a new one, which is then written by the same stack.
            traits.add("object " + subject.object() + " in " + found.trace());
            for (Side side : Side.of(finding)) {
                if (side.action() == Side.Action.WRITE) {
                    traits.add(subject.object().replaceFirst("@\\d+$", "") + " written at "
                            + side.frames().stream().limit(2).toList());
                }
            }
        }
        return traits;
    }
}
