package dev.shortrace.cli.output;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Repair;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far a trace's result can be trusted, in the words that every format uses. The names in them are not yet escaped.
 *
 * @param losses each reason why a race may be missing
 * @param notes what else the reader should know about the counts
 */
public record Verdict(String headline, List<String> losses, List<String> notes) {
    public static Verdict of(String detector, long window, Summary totals, @Nullable String error) {
        List<String> losses = losses(totals, error);
        String reach = window == Settings.ALL ? "of any span" : "with a span up to " + Words.count(window, "event");
        String headline = losses.isEmpty()
                ? "Complete: no " + detector + " race " + reach + " was missed."
                : "Incomplete: races may be missing.";
        return new Verdict(headline, losses, notes(detector, totals));
    }

    public boolean complete() {
        return losses.isEmpty();
    }

    private static List<String> losses(Summary totals, @Nullable String error) {
        List<String> losses = new ArrayList<>();
        if (error != null) {
            losses.add("The analysis stopped early: " + error);
        }
        if (totals.undecided() > 0) {
            losses.add(Words.count(totals.undecided(), "event") + " stayed undecided because old history was"
                    + " forgotten. A larger --max-state keeps more.");
        }
        if (totals.gaps() > 0) {
            losses.add("The trace has " + Words.count(totals.gaps(), "gap") + ". No race across a gap is reported.");
        }
        for (Repair repair : totals.repairs()) {
            losses.add("Ill-formed locking was repaired " + Words.count(repair.count(), "time") + ", first at "
                    + repair.describe() + ".");
        }
        Summary.Limits limits = totals.limits();
        if (limits.narrowings() > 0) {
            losses.add("To fit in memory the window was narrowed " + Words.count(limits.narrowings(), "time")
                    + ", to as few as " + Words.count(limits.narrowestWindow(), "event")
                    + ". A larger --max-state keeps it whole.");
        }
        return losses;
    }

    private static List<String> notes(String detector, Summary totals) {
        List<String> notes = new ArrayList<>();
        Summary.Limits limits = totals.limits();
        if (detector.equals(Algorithm.HB.id()) && totals.racyEvents() > 1) {
            notes.add("With hb, a race after the first may be only a consequence of an earlier one.");
        }
        if (limits.estimated()) {
            notes.add("The numbers of racy variables and sites are estimates.");
        }
        if (limits.forgottenSitePairs() > 0) {
            notes.add("The detector forgot " + Words.count(limits.forgottenSitePairs(), "reported pair")
                    + " of sites, so a race may be listed twice.");
        }
        if (limits.historyCuts() > 0 && totals.undecided() == 0) {
            notes.add("Old history was forgotten " + Words.count(limits.historyCuts(), "time")
                    + " while a lock was held, which left nothing undecided.");
        }
        return notes;
    }
}
