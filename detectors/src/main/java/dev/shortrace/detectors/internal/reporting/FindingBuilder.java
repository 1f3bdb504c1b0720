package dev.shortrace.detectors.internal.reporting;

import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Witness;
import dev.shortrace.detectors.internal.clocks.Sections;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.storage.Sites;
import dev.shortrace.detectors.internal.storage.Table;
import dev.shortrace.detectors.internal.storage.Timeline;
import dev.shortrace.events.Actions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Turns rows into the records of a report. */
public final class FindingBuilder {
    private final SyncState state;
    private final Timeline timeline;
    private final Sites sites;
    private final Sections sections;

    FindingBuilder(SyncState state) {
        this.state = state;
        timeline = state.timeline;
        sites = state.sites;
        sections = state.sections;
    }

    public Access access(long index, int thread, Op op, int site, int lockset) {
        List<Section> locks = new ArrayList<>();
        for (int entry = lockset; entry != Table.NONE; entry = state.locksets.outer(entry)) {
            locks.add(section(thread, state.locksets.section(entry)));
        }
        Collections.reverse(locks);
        SiteText text = text(site);
        SiteText origin = text(state.threads.origin(thread));
        return new Access(
                index,
                state.threads.name(thread),
                op,
                text.place(),
                text.callers(),
                origin.place(),
                locks,
                text.frame(),
                sites.has(site, Actions.OWN),
                sites.has(site, Actions.LAZY),
                text.test(),
                origin.frame(),
                origin.callers());
    }

    public Section section(int thread, int section) {
        int released = sections.released(section);
        return section(
                thread,
                sections.lock(section),
                sections.site(section),
                timeline.index(sections.acquired(section)),
                released == Table.OPEN || state.isShared(section) ? -1 : timeline.index(released));
    }

    public Section section(int thread, int lock, int site, long acquired, long released) {
        SiteText text = text(site);
        return new Section(
                state.threads.name(thread),
                state.locks.name(lock),
                text.place(),
                acquired,
                released,
                lockName(lock, site),
                text.frame(),
                text.callers(),
                sites.has(site, Actions.OWN),
                sites.has(site, Actions.SHARED));
    }

    public Deadlock.Wait attempt(long index, int lock, int site, Section held) {
        SiteText text = text(site);
        return new Deadlock.Wait(
                index,
                held.thread(),
                state.locks.name(lock),
                lockName(lock, site),
                text.place(),
                text.frame(),
                text.callers(),
                sites.has(site, Actions.OWN),
                text.test(),
                held);
    }

    /** A deadlock is named after its locks. */
    public static Deadlock deadlock(
            List<Deadlock.Wait> waits, Signature signature, boolean proved, boolean hung, @Nullable Witness witness) {
        Set<String> names = new TreeSet<>();
        for (Deadlock.Wait wait : waits) {
            names.add(wait.name());
        }
        return new Deadlock(
                waits,
                proved,
                hung,
                signature.fingerprintText(),
                witness,
                String.join(", ", names),
                signature.identityText(),
                signature.keyText(),
                List.of());
    }

    /** The variable of two accesses as people read it. */
    public String variableName(String variable, int firstSite, int secondSite) {
        return JavaNames.readable(variable, text(firstSite), text(secondSite));
    }

    /** A lock that was taken at the site, as people read it. */
    public String lockName(int lock, int site) {
        return JavaNames.readable(state.locks.name(lock), text(site));
    }

    /** The first line of a site. */
    public String place(int site) {
        return text(site).place();
    }

    private SiteText text(int site) {
        return SiteText.parse(sites.text(site));
    }
}
