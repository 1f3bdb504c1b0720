package dev.shortrace.benchmarks.service;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Judges the records of one report. A finding in the shop's code is true only if all of its lines belong to one planted
 * bug. Findings that lie wholly in libraries are listed and not judged.
 */
final class Score {
    private final PlantedBugs bugs;
    private final Set<String> found = new TreeSet<>();

    /** The seconds of load after which each race was proved. */
    private final Map<String, Double> proved = new TreeMap<>();

    private final Set<String> falseRaces = new TreeSet<>();
    private final Set<String> falseSuspects = new TreeSet<>();
    private final Set<String> inLibraries = new TreeSet<>();
    private boolean deadlockProved;
    private boolean deadlockSuspected;
    private boolean ended;

    Score(PlantedBugs bugs) {
        this.bugs = bugs;
    }

    void add(JsonNode record, double seconds) {
        String type = record.path("type").asText();
        ended |= type.equals("summary");
        if (!Set.of("race", "suspect", "deadlock").contains(type)) {
            return;
        }
        boolean isProof = !type.equals("suspect");
        boolean isCycle = record.has("waits");
        List<String> frames =
                frames(isCycle ? record.get("waits") : List.of(record.get("first"), record.get("second")));
        Optional<String> bug = isCycle ? bugs.deadlockAt(frames) : bugs.raceAt(frames);
        String description = (isCycle ? "a cycle of locks at " : "") + String.join(" and ", frames);
        if (frames.stream().noneMatch(frame -> frame.startsWith(Shop.PACKAGE))) {
            inLibraries.add(type + " at " + description);
        } else if (bug.isEmpty()) {
            (isProof ? falseRaces : falseSuspects).add(description);
        } else if (isCycle) {
            deadlockProved |= isProof;
            deadlockSuspected = true;
        } else {
            found.add(bug.get());
            if (isProof) {
                proved.putIfAbsent(bug.get(), seconds);
            }
        }
    }

    private static List<String> frames(Iterable<JsonNode> accesses) {
        List<String> frames = new ArrayList<>();
        for (JsonNode access : accesses) {
            frames.add(access.required(access.has("frame") ? "frame" : "site").asText());
        }
        Collections.sort(frames);
        return frames;
    }

    int planted() {
        return bugs.races().size();
    }

    /** The planted races that were reported as a race or as a suspect. */
    Set<String> found() {
        return found;
    }

    Set<String> proved() {
        return proved.keySet();
    }

    /** The seconds of load after which this share of the planted races was proved, if it ever was. */
    OptionalDouble secondsToProve(double share) {
        return proved.values().stream()
                .mapToDouble(Double::doubleValue)
                .sorted()
                .skip((long) Math.ceil(share * planted()) - 1)
                .findFirst();
    }

    /** False races and false deadlocks. */
    Set<String> falseRaces() {
        return falseRaces;
    }

    Set<String> falseSuspects() {
        return falseSuspects;
    }

    Set<String> inLibraries() {
        return inLibraries;
    }

    String deadlock() {
        if (deadlockProved) {
            return "proved";
        }
        return deadlockSuspected ? "suspect" : "missed";
    }

    boolean sawSummary() {
        return ended;
    }
}
