package dev.shortrace.analysis.description;

import dev.shortrace.analysis.Report;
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
 * @param warnings signs that the recording missed the code that the user meant, which no reader may overlook
 * @param losses each reason why a race may be missing
 * @param notes what else the reader should know about the recording and the counts
 */
public record Verdict(String headline, List<String> warnings, List<String> losses, List<String> notes) {
    /** What every output says of a trace that lacks the synchronisation of libraries. */
    public static final String OWN_SYNC_ONLY =
            "The trace was recorded with sync=own, without the synchronisation of libraries."
                    + " It can give only suspects and confirmed races.";

    public static Verdict of(Report.Finished end) {
        List<String> losses = losses(end.totals(), end.error());
        if (end.unknownLosses()) {
            losses.add("The release that analysed the trace gave a reason that this release does not know.");
        }
        return of(end.detector(), end.window(), end.totals(), losses, end.error() == null);
    }

    public static Verdict of(Report.Progress progress) {
        return of(progress.detector(), progress.window(), progress.totals(), losses(progress.totals(), null), false);
    }

    public boolean complete() {
        return losses.isEmpty();
    }

    private static Verdict of(String detector, long window, Summary totals, List<String> losses, boolean ended) {
        Coverage coverage = new Coverage(totals.notes(), ended);
        String reach = window == Settings.ALL ? "of any span" : "with a span up to " + Words.count(window, "event");
        String headline;
        if (!losses.isEmpty()) {
            headline = "Incomplete: races may be missing.";
        } else if (coverage.isKnown()) {
            headline =
                    "All recorded events were analysed. Races in untraced code, or in code that this run did not reach, are not covered.";
        } else {
            headline = "Complete: no " + detector + " race " + reach + " was missed.";
        }
        List<String> notes = coverage.notes();
        if (coverage.isKnown() && totals.suspects().distinct() > 0 && !coverage.triedToConfirm()) {
            notes.add("A suspect is not proved. To prove a suspected race, run the program with --confirm.");
        }
        notes.addAll(notes(detector, totals));
        notes.addAll(boundsOfSuspectsAndDeadlocks(totals));
        return new Verdict(headline, coverage.warnings(), losses, notes);
    }

    private static List<String> losses(Summary totals, @Nullable String error) {
        List<String> losses = new ArrayList<>();
        if (error != null) {
            losses.add("The analysis stopped early: " + error);
        }
        if (totals.ownSyncOnly()) {
            losses.add(OWN_SYNC_ONLY);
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
                    + ". " + remedy(limits.neededState()));
        }
        return losses;
    }

    private static String remedy(long neededState) {
        return neededState == 0
                ? "A larger --max-state keeps it whole."
                : "--max-state " + (((neededState - 1) >> 20) + 1) + "M should keep it whole.";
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
        if (totals.droppedNotes() > 0) {
            notes.add(Words.count(totals.droppedNotes(), "note")
                    + " about the recording had to be shortened or left out.");
        }
        return notes;
    }

    private static List<String> boundsOfSuspectsAndDeadlocks(Summary totals) {
        List<String> notes = new ArrayList<>();
        Summary.Suspects suspects = totals.suspects();
        Summary.Deadlocks deadlocks = totals.deadlocks();
        if (suspects.undecided() > 0 || suspects.narrowings() > 0) {
            notes.add("Suspects may be missing: " + Words.count(suspects.undecided(), "event")
                    + " stayed undecided, and their window was narrowed " + Words.count(suspects.narrowings(), "time")
                    + ". A larger --max-state keeps more.");
        }
        if (suspects.repairs() > 0) {
            notes.add("Suspects may be missing, because the locking of own code was repaired "
                    + Words.count(suspects.repairs(), "time") + ".");
        }
        if (deadlocks.undecided() > 0) {
            notes.add("Deadlocks may be missing, because " + Words.count(deadlocks.undecided(), "attempt")
                    + " stayed undecided. A larger --max-state keeps more.");
        }
        if (deadlocks.searchesCut() > 0) {
            notes.add("Deadlocks may be missing, because the search for cycles reached its bound "
                    + Words.count(deadlocks.searchesCut(), "time") + ".");
        }
        return notes;
    }
}
