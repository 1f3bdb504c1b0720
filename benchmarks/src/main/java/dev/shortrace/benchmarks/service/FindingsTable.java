package dev.shortrace.benchmarks.service;

import static dev.shortrace.benchmarks.MarkdownTable.number;

import dev.shortrace.benchmarks.MarkdownTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;

/** Prints a row for each run, and then names what the runs missed or got wrong. */
final class FindingsTable {
    private final PlantedBugs bugs;
    private final MarkdownTable table;
    private final List<String> remarks = new ArrayList<>();
    private final Set<String> inLibraries = new TreeSet<>();
    private boolean allMet = true;

    FindingsTable(Shop shop, PlantedBugs bugs) throws IOException {
        this.bugs = bugs;
        table = new MarkdownTable(
                "The " + bugs.races().size() + " planted races of the shop, with " + shop.describe(),
                "Scenario",
                "Run",
                "Requests (failed)",
                "Race or suspect",
                "Proved",
                "Seconds to prove " + Math.round(100 * Scenario.MOST) + "%",
                "False races",
                "False suspects",
                "Deadlock",
                "In libraries",
                "99% of requests within, ms",
                "Target");
    }

    void add(ScenarioRun.Result result) {
        Score score = result.score();
        Scenario scenario = result.scenario();
        String run = Integer.toString(result.run());
        String requests = number((double) result.requests(), 0) + " (" + result.failed() + ")";
        String latency = orNone(result.slowMillis());
        if (scenario == Scenario.NO_AGENT) {
            table.row(scenario.title, run, requests, "", "", "", "", "", "", "", latency, "");
            return;
        }
        boolean met = scenario.isMetBy(score);
        allMet &= met;
        table.row(
                scenario.title,
                run,
                requests,
                count(score.found()),
                count(score.proved()),
                orNone(score.secondsToProve(Scenario.MOST)),
                count(score.falseRaces()),
                count(score.falseSuspects()),
                score.deadlock(),
                count(score.inLibraries()),
                latency,
                met ? "met" : "MISSED");
        String who = "- " + scenario.title + ", run " + run;
        remark(who + " missed: ", without(bugs.races(), score.found()));
        remark(who + " only suspected: ", without(score.found(), score.proved()));
        score.falseRaces().forEach(race -> remarks.add(who + " has a FALSE RACE: " + race));
        score.falseSuspects().forEach(suspect -> remarks.add(who + " has a false suspect: " + suspect));
        inLibraries.addAll(score.inLibraries());
    }

    /** Returns whether every run met its target. */
    boolean finish() {
        System.out.println();
        remarks.forEach(System.out::println);
        inLibraries.forEach(finding -> System.out.println("- In a library, and not judged: " + finding));
        return allMet;
    }

    private void remark(String start, List<String> names) {
        if (!names.isEmpty()) {
            remarks.add(start + String.join(", ", names));
        }
    }

    private static List<String> without(Set<String> names, Set<String> others) {
        return names.stream().filter(name -> !others.contains(name)).toList();
    }

    private static String count(Set<String> items) {
        return Integer.toString(items.size());
    }

    private static String orNone(OptionalDouble value) {
        return value.isPresent() ? number(value.getAsDouble(), 0) : "none";
    }
}
