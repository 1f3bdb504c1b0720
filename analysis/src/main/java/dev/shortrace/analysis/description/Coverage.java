package dev.shortrace.analysis.description;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the agent looked at and what it did not, in words. It reads the notes that the agent leaves in its trace.
 *
 * @param isFinal whether the trace reached its end. Otherwise the notes may be old, and show only what did happen
 */
record Coverage(Map<String, String> values, boolean isFinal) {
    private static final int NAMES_SHOWN = 6;

    /** The notes that have a sentence here, or that a reader has no use for. Any other number is a bound's counter. */
    private static final Set<String> KNOWN = Set.of(
            "command",
            "own",
            "ownFrom",
            "tracedClasses",
            "untracedPackages",
            "sharedData",
            "unmatchedInclude",
            "sync",
            "burst",
            "sampledSites",
            "holds",
            "heldMillis",
            "holdsOverBudget",
            "sitesConfirmed",
            "sitesGivenUp");

    private static final Map<String, String> COUNTERS = Map.ofEntries(
            Map.entry("methodsTooLarge", "Methods that were too large to trace"),
            Map.entry("uninstrumentedClasses", "Classes that the agent could not instrument"),
            Map.entry("unlistedClasses", "Classes that found no room in the list of packages"),
            Map.entry("destinationStalls", "Gaps because the trace's destination was slow or absent"),
            Map.entry(
                    "skippedThreadDumps",
                    "Searches for a hang in class initialisation that were skipped because of too many threads"),
            Map.entry("callersOmitted", "Accesses that were recorded without their callers, to keep the trace small"),
            Map.entry("callsTooDeep", "Calls that were too deep in a stack for their callers to be kept"),
            Map.entry("droppedEvents", "Recorded events that were dropped"),
            Map.entry("bufferOverflows", "Gaps because the agent's buffer was full"),
            Map.entry("objectTableResets", "Gaps because the agent tracked too many objects"),
            Map.entry("droppedGroups", "Notes and observed findings for which the agent had no room"),
            Map.entry("droppedObservations", "Observed findings that were malformed or too large to analyse"),
            Map.entry("suspectsDropped", "Suspects for which the agent had no room, and so did not try to confirm"),
            Map.entry("unreadableReports", "Reports that the agent could not read while it looked for suspects"));

    private static final Pattern MORE = Pattern.compile("(.*?),? and (\\d{1,9}) more");

    boolean isKnown() {
        return values.containsKey("tracedClasses");
    }

    boolean triedToConfirm() {
        return number("holds") + number("holdsOverBudget") > 0;
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (String line : text("unmatchedInclude").lines().toList()) {
            String[] parts = line.split("\t", -1);
            boolean hasNearest = parts.length > 1 && !parts[1].isEmpty();
            warnings.add("The include '" + parts[0] + "' matched no class, so nothing in it was checked."
                    + (hasNearest ? " The nearest package is '" + parts[1] + "'." : ""));
        }
        if (warnings.isEmpty() && isFinal && isKnown() && number("tracedClasses") == 0) {
            warnings.add("No class was traced, so nothing was checked.");
        }
        return warnings;
    }

    List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (isKnown() && (isFinal || number("tracedClasses") > 0)) {
            long classes = number("tracedClasses");
            notes.add((isFinal ? "" : "At least ") + Words.number(classes)
                    + (classes == 1 ? " class was" : " classes were") + " traced"
                    + switch (text("sharedData")) {
                        case "true" -> ", and several threads touched traced data.";
                        case "false" ->
                            isFinal
                                    ? ". No second thread ever touched traced data, so this run could not show a race."
                                    : ".";
                        default -> ".";
                    });
        }
        if (!text("untracedPackages").isEmpty()) {
            notes.add("These packages ran untraced: " + names("untracedPackages") + ".");
        }
        if (!text("own").isEmpty()) {
            notes.add("Your own code was taken to be " + names("own")
                    + (text("ownFrom").isEmpty() ? "" : " (" + text("ownFrom") + ")") + ".");
        }
        if (!text("burst").isEmpty() && !text("burst").equals("100%")) {
            notes.add("The agent recorded in bursts (" + text("burst") + ").");
        }
        if (number("sampledSites") > 0) {
            notes.add(
                    "The agent sampled " + Words.count(number("sampledSites"), "busy site")
                            + " in libraries, and may have missed a rare race there. The option sample=none records every run.");
        }
        if (triedToConfirm()) {
            notes.add("To confirm suspects, the agent held threads " + Words.count(number("holds"), "time") + ", for "
                    + Words.number(number("heldMillis"))
                    + " ms in all. It confirmed " + Words.count(number("sitesConfirmed"), "site") + ", gave up on "
                    + Words.number(number("sitesGivenUp"))
                    + ", and skipped " + Words.count(number("holdsOverBudget"), "hold")
                    + " to stay within its budget.");
        }
        if (!text("deadlockWatch").isEmpty()) {
            notes.add(text("deadlockWatch"));
        }
        for (String key : values.keySet()) {
            if (!KNOWN.contains(key) && number(key) > 0) {
                notes.add(COUNTERS.getOrDefault(key, "The agent's counter " + key) + ": " + Words.number(number(key))
                        + ".");
            }
        }
        return notes;
    }

    /** The first names of a list, which the agent may have cut already. */
    private String names(String key) {
        Matcher cut = MORE.matcher(text(key));
        List<String> names = Arrays.stream((cut.matches() ? cut.group(1) : text(key)).split(","))
                .map(String::strip)
                .toList();
        List<String> shown = new ArrayList<>(names.subList(0, Math.min(names.size(), NAMES_SHOWN)));
        long more = names.size() - shown.size() + (cut.matches() ? Long.parseLong(cut.group(2)) : 0);
        if (more > 0) {
            shown.add(Words.number(more) + " more");
        }
        return Words.list(shown);
    }

    private String text(String key) {
        return values.getOrDefault(key, "");
    }

    private long number(String key) {
        return text(key).matches("\\d{1,18}") ? Long.parseLong(text(key)) : 0;
    }
}
