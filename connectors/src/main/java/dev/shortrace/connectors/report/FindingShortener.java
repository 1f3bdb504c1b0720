package dev.shortrace.connectors.report;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Suspect;
import dev.shortrace.detectors.Witness;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of {@link ReportShortener} that shortens a finding. */
record FindingShortener(int chars, int items) implements Finding.Visitor<Finding> {
    @Override
    public Finding race(Race race) {
        return new Race(
                name(race.variable()),
                access(race.first()),
                access(race.second()),
                name(race.fingerprint()),
                witness(race.witness()),
                name(race.name()),
                name(race.identity()),
                name(race.key()),
                race.confirmed());
    }

    @Override
    public Finding suspect(Suspect suspect) {
        return new Suspect(
                name(suspect.variable()),
                access(suspect.first()),
                access(suspect.second()),
                name(suspect.fingerprint()),
                name(suspect.name()),
                name(suspect.identity()),
                name(suspect.key()),
                names(suspect.orderedBy()));
    }

    @Override
    public Finding deadlock(Deadlock deadlock) {
        List<Deadlock.Wait> waits = new ArrayList<>();
        for (Deadlock.Wait w : head(deadlock.waits())) {
            waits.add(new Deadlock.Wait(
                    w.index(),
                    name(w.thread()),
                    name(w.lock()),
                    name(w.name()),
                    name(w.site()),
                    name(w.frame()),
                    names(w.stack()),
                    w.own(),
                    name(w.test()),
                    section(w.held())));
        }
        if (deadlock.waits().size() > items) {
            String more = more(deadlock.waits());
            long index = deadlock.waits().get(deadlock.waits().size() - 1).index();
            waits.add(new Deadlock.Wait(
                    index, more, "...", "...", "", "", List.of(), false, "", new Section(more, "...", "", -1, -1)));
        }
        return new Deadlock(
                waits,
                deadlock.proved(),
                deadlock.hung(),
                name(deadlock.fingerprint()),
                witness(deadlock.witness()),
                name(deadlock.name()),
                name(deadlock.identity()),
                name(deadlock.key()),
                names(deadlock.orderedBy()));
    }

    String name(String name) {
        return PlainText.shorten(name, chars);
    }

    <T> List<T> head(List<T> list) {
        return list.subList(0, Math.min(list.size(), items));
    }

    private Access access(Access a) {
        String thread = name(a.thread());
        List<Section> locks = sections(a.locks());
        if (a.locks().size() > items) {
            locks.add(new Section(thread, more(a.locks()), "", -1, -1));
        }
        return new Access(
                a.index(),
                thread,
                a.op(),
                name(a.site()),
                names(a.stack()),
                name(a.threadOrigin()),
                locks,
                name(a.frame()),
                a.own(),
                a.lazy(),
                name(a.test()),
                name(a.originFrame()),
                names(a.originStack()));
    }

    private @Nullable Witness witness(@Nullable Witness witness) {
        if (witness == null) {
            return null;
        }
        List<Witness.Progress> threads = new ArrayList<>();
        for (Witness.Progress progress : head(witness.threads())) {
            threads.add(new Witness.Progress(name(progress.thread()), progress.through()));
        }
        int omitted = witness.omittedThreads() + witness.threads().size() - threads.size();
        return new Witness(witness.from(), threads, omitted, sections(witness.sections()));
    }

    private List<Section> sections(List<Section> all) {
        List<Section> kept = new ArrayList<>();
        for (Section section : head(all)) {
            kept.add(section(section));
        }
        return kept;
    }

    private Section section(Section s) {
        return new Section(
                name(s.thread()),
                name(s.lock()),
                name(s.site()),
                s.acquired(),
                s.released(),
                name(s.name()),
                name(s.frame()),
                names(s.stack()),
                s.own(),
                s.shared());
    }

    private List<String> names(List<String> all) {
        List<String> kept = new ArrayList<>();
        for (String name : head(all)) {
            kept.add(name(name));
        }
        if (all.size() > items) {
            kept.add(more(all));
        }
        return kept;
    }

    private String more(List<?> all) {
        return "... " + (all.size() - items) + " more";
    }
}
