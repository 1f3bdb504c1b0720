package dev.shortrace.analysis.description;

import dev.shortrace.analysis.FindingKind;
import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.grouping.Bug;
import dev.shortrace.analysis.grouping.Side;
import dev.shortrace.detectors.Finding;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Numbers and names as every format spells them, whatever the locale. */
public final class Words {
    private static final int SHORT_LIST = 4;

    private Words() {}

    /** As in "1,234,567". */
    public static String number(long value) {
        StringBuilder digits = new StringBuilder().append(value);
        for (int at = digits.length() - 3; at > (value < 0 ? 1 : 0); at -= 3) {
            digits.insert(at, ',');
        }
        return digits.toString();
    }

    /** As in "1 race" and "2 races". */
    public static String count(long value, String noun) {
        return number(value) + " " + noun + (value == 1 ? "" : "s");
    }

    /** As in "a", "a and b" and "a, b and c". */
    public static String list(List<String> items) {
        int last = items.size() - 1;
        return last < 1
                ? String.join("", items)
                : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
    }

    /** A site that is only a number gets a word before it, so that it is not taken for a line or an event. */
    public static String site(String site) {
        for (int i = 0; i < site.length(); i++) {
            if (site.charAt(i) < '0' || site.charAt(i) > '9') {
                return site;
            }
        }
        return site.isEmpty() ? "an unknown site" : "site " + site;
    }

    /** Like {@link #list}, but only the first few items are named and the others are counted. */
    public static String shortList(List<String> items) {
        return items.size() <= SHORT_LIST
                ? list(items)
                : String.join(", ", items.subList(0, SHORT_LIST - 1)) + " and " + number(items.size() - SHORT_LIST + 1)
                        + " more";
    }

    /** As in "write at Cache.get(Cache.java:41)". */
    public static String side(Side side) {
        return side.action().word() + " at " + site(side.frame());
    }

    /** Each {@link #side} of the finding. */
    public static String sides(Finding finding) {
        return list(Side.of(finding).stream().map(Words::side).toList());
    }

    /** As in "write by main (event 4)". */
    public static String event(Side side) {
        return side.action().word() + " by " + side.thread() + " (event " + side.index() + ")";
    }

    /** As in "Races". */
    public static String heading(FindingKind kind) {
        return capital(kind.noun()) + "s";
    }

    private static String capital(String word) {
        return Character.toUpperCase(word.charAt(0)) + word.substring(1);
    }

    /** As in "Race 0123456789abcdef". */
    static String label(Finding finding) {
        return capital(FindingKind.of(finding).noun()) + " " + finding.fingerprint();
    }

    /** The line for a finding whose key has been reported before. */
    public static String repeat(Report.Found found) {
        Finding finding = found.finding();
        return label(finding) + " again in " + found.trace() + ": " + finding.name() + ", "
                + list(Side.of(finding).stream().map(Words::event).toList());
    }

    /** What stands for folded frames. */
    public static String foldedFrames(int count) {
        return count(count, "frame") + " in libraries";
    }

    /** What stands for folded locks. */
    public static String foldedLocks(int count) {
        return count(count, "lock") + " of libraries";
    }

    /** As in "2 races and 1 suspect"; empty if there are no bugs. */
    public static String counts(Collection<Bug> bugs) {
        List<String> counts = new ArrayList<>();
        for (FindingKind kind : FindingKind.values()) {
            long count = bugs.stream().filter(bug -> bug.kind() == kind).count();
            if (count > 0) {
                counts.add(count(count, kind.noun()));
            }
        }
        return list(counts);
    }
}
