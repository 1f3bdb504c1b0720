package dev.shortrace.analysis.description;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.description.Description.Paragraph;
import dev.shortrace.analysis.description.Description.Schedule;
import dev.shortrace.analysis.description.Description.ThreadPart;
import dev.shortrace.analysis.grouping.Bug;
import dev.shortrace.analysis.grouping.Subject;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Suspect;
import java.util.ArrayList;
import java.util.List;

/** Words each kind of finding as a {@link Description}. */
final class Describer implements Finding.Visitor<Description> {
    private static final String NOT_PROVED = "Why this is only a suspect";
    private static final String FIX = "What usually fixes it";

    private final Bug bug;
    private final ThreadParts parts;
    private final List<String> tags = new ArrayList<>();
    private final List<Paragraph> paragraphs = new ArrayList<>();

    Describer(Bug bug) {
        this.bug = bug;
        parts = new ThreadParts(bug.ownCode());
    }

    @Override
    public Description race(Race race) {
        if (race.confirmed()) {
            tags.add("confirmed");
        }
        Explanation.HandOver handOver = Explanation.handOver(race);
        if (handOver != null) {
            paragraphs.add(new Paragraph("Why this run hid it", handOver.describe()));
        }
        Schedule schedule = new Schedule(
                "Schedule that makes them meet",
                Explanation.schedule(race, true),
                handOver == null ? List.of() : Explanation.schedule(race, false));
        return accesses(Rule.DATA_RACE, race, schedule);
    }

    @Override
    public Description suspect(Suspect suspect) {
        tags.add("not proved");
        paragraphs.add(new Paragraph(
                NOT_PROVED,
                "Nothing in your own code orders these accesses. In this run they were kept apart by "
                        + orderedBy(suspect.orderedBy()) + "."));
        return accesses(Rule.SUSPECTED_RACE, suspect, Schedule.NONE);
    }

    @Override
    public Description deadlock(Deadlock deadlock) {
        if (deadlock.hung()) {
            tags.add("happened");
            paragraphs.add(new Paragraph(
                    "What happened", "The agent saw these threads wait for each other. None of them can go on."));
        } else if (deadlock.proved()) {
            paragraphs.add(new Paragraph(
                    "Why it can happen",
                    "Nothing keeps these threads from reaching these places at the same time."
                            + " Each would then wait for ever for a lock that another holds."));
        } else {
            tags.add("not proved");
            paragraphs.add(new Paragraph(
                    NOT_PROVED,
                    deadlock.orderedBy().isEmpty()
                            ? "The locks are taken in opposite orders, but the trace does not show that the threads can reach these places at the same time."
                            : "The locks are taken in opposite orders. In this run the threads were kept apart by "
                                    + orderedBy(deadlock.orderedBy()) + ", which may not happen next time."));
        }
        paragraphs.add(new Paragraph(FIX, Advice.forCycle(deadlock)));
        Schedule schedule =
                new Schedule("Schedule that makes them wait for each other", Explanation.schedule(deadlock), List.of());
        return describe(
                deadlock.proved() ? Rule.DEADLOCK : Rule.SUSPECTED_DEADLOCK,
                deadlock,
                parts.attempts(deadlock),
                schedule);
    }

    private Description accesses(Rule rule, Finding finding, Schedule schedule) {
        if (bug.isProbablyBenign()) {
            tags.add("probably benign");
            paragraphs.add(new Paragraph("Why it is probably benign", Advice.LAZY));
        } else {
            String advice = Advice.forAccesses(bug);
            if (!advice.isEmpty()) {
                paragraphs.add(new Paragraph(FIX, advice));
            }
        }
        return describe(rule, finding, parts.accesses(finding), schedule);
    }

    private Description describe(Rule rule, Finding finding, List<ThreadPart> threads, Schedule schedule) {
        if (bug.isInLibrary()) {
            tags.add("in a library");
        }
        Report.Found main = bug.main();
        String how = Subject.of(finding).seen()
                ? "seen by the agent as it happened"
                : "span " + Words.number(finding.span()) + ", found by " + main.detector();
        String provenance = Words.label(finding) + ", " + how + " in " + main.trace();
        // The index of one element would not be true of the other pairs.
        String field = Subject.of(finding).field();
        List<String> wanted = threads.stream()
                .map(ThreadPart::wants)
                .filter(lock -> !lock.isEmpty())
                .sorted()
                .toList();
        String subject = !wanted.isEmpty()
                ? Words.shortList(wanted)
                : bug.size() > 1 && !field.isEmpty() ? field : finding.name();
        return new Description(
                main,
                rule,
                rule.title() + " on",
                subject,
                tags,
                threads,
                others(finding),
                paragraphs,
                schedule,
                provenance);
    }

    private List<String> others(Finding main) {
        List<String> lines = new ArrayList<>();
        for (Report.Found example : bug.examples()) {
            Finding other = example.finding();
            if (!other.key().equals(main.key())) {
                lines.add(Words.sides(other) + (main.proved() && !other.proved() ? " [not proved]" : ""));
            }
        }
        if (bug.size() > bug.examples().size()) {
            lines.add(Words.count(bug.size() - bug.examples().size(), "more pair")
                    + " of sites, which --format jsonl lists");
        }
        return lines;
    }

    private static String orderedBy(List<String> order) {
        return order.isEmpty() ? "synchronisation inside libraries" : Words.list(order);
    }
}
