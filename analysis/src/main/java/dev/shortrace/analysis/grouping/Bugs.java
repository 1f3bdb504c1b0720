package dev.shortrace.analysis.grouping;

import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Finding;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Sorts findings into {@link Bug}s. It grows with the distinct findings, so its owner watches {@link #size}. One thread
 * at a time.
 */
public final class Bugs {
    private final OwnCode ownCode = new OwnCode();
    private final Map<String, Bug> byId = new LinkedHashMap<>();
    private final Map<String, Bug> byKey = new HashMap<>();

    /** A finding's bug, and what the finding did to it. */
    public record Added(Bug bug, Bug.Change change) {}

    /**
     * Adds a finding to its bug.
     *
     * @param scope findings of different scopes are never one bug, as those of two programs whose sites are numbers
     */
    public Added add(Report.Found found, String scope) {
        Bug bug = byKey.computeIfAbsent(
                scope + "\n" + found.finding().key(),
                key -> byId.computeIfAbsent(scope + "\n" + groupOf(found), id -> new Bug(id, ownCode)));
        return new Added(bug, bug.add(found));
    }

    /** Whether a finding with this one's key has been added. */
    public boolean knows(Report.Found found, String scope) {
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
        return ranked(byId.values());
    }

    /** The given bugs by {@link Bug#rank}, and otherwise in their order. */
    public static List<Bug> ranked(Collection<Bug> bugs) {
        Map<Integer, List<Bug>> byRank = new TreeMap<>();
        bugs.forEach(bug ->
                byRank.computeIfAbsent(bug.rank(), rank -> new ArrayList<>()).add(bug));
        return byRank.values().stream().flatMap(List::stream).toList();
    }

    public void remove(Bug bug) {
        byId.remove(bug.id());
        byKey.values().removeIf(bug::equals);
    }

    public void clear() {
        byId.clear();
        byKey.clear();
    }

    private static String groupOf(Report.Found found) {
        Finding finding = found.finding();
        Subject subject = Subject.of(finding);
        if (!subject.field().isEmpty()) {
            return "field " + subject.field();
        }
        // An object's number means something only within its trace.
        boolean oneObject = Subject.isFromAgent(finding) && !subject.variable().isEmpty();
        return oneObject ? "object " + subject.object() + " in " + found.trace() : finding.key();
    }
}
