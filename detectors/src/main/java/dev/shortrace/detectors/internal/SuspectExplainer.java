package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Suspect;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.orderings.IncidentalEdges;
import dev.shortrace.detectors.internal.reporting.FindingBuilder;
import dev.shortrace.detectors.internal.storage.Table;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Says what ordered the events of a suspect in the full trace. */
final class SuspectExplainer implements Finding.Visitor<Finding> {
    private static final int MOST_CAUSES = 4;

    private final SyncState sync;
    private final IncidentalEdges edges;
    private final FindingBuilder builder;

    SuspectExplainer(TraceMonitor full) {
        sync = full.state.sync;
        edges = full.state.incidentalEdges;
        builder = full.reporting.builder;
    }

    @Override
    public Finding race(Race race) {
        return race;
    }

    @Override
    public Finding suspect(Suspect suspect) {
        List<String> causes = causes(
                suspect.first().thread(),
                suspect.first().index(),
                suspect.second().thread());
        return new Suspect(
                suspect.variable(),
                suspect.first(),
                suspect.second(),
                suspect.fingerprint(),
                suspect.name(),
                suspect.identity(),
                suspect.key(),
                causes);
    }

    @Override
    public Finding deadlock(Deadlock deadlock) {
        if (deadlock.proved()) {
            return deadlock;
        }
        List<Deadlock.Wait> waits = deadlock.waits();
        Deadlock.Wait last = waits.get(waits.size() - 1);
        List<String> causes = List.of();
        for (int i = 0; i < waits.size() - 1 && causes.isEmpty(); i++) {
            causes = causes(waits.get(i).thread(), waits.get(i).index(), last.thread());
        }
        return new Deadlock(
                waits,
                false,
                false,
                deadlock.fingerprint(),
                null,
                deadlock.name(),
                deadlock.identity(),
                deadlock.key(),
                causes);
    }

    /** The labels of incidental edges that lie on a path from an earlier event to the present one of another thread. */
    private List<String> causes(String earlierThread, long index, String presentThread) {
        long time = index - sync.timeline.base;
        if (time < 1 || edges.isEmpty()) {
            return List.of();
        }
        int thread = sync.threads.row(earlierThread);
        int slot = sync.threads.slot(thread);
        if (slot == Table.NONE || sync.threadAt(slot, (int) time) != thread) {
            return List.of();
        }
        Set<String> causes = new LinkedHashSet<>();
        for (int edge : edges.after(edges.row(presentThread), slot, (int) time).toIntArray()) {
            if (causes.size() < MOST_CAUSES) {
                causes.add(
                        edges.lock(edge) == Table.NONE
                                ? builder.place(edges.site(edge))
                                : "the lock " + builder.lockName(edges.lock(edge), edges.site(edge)));
            }
        }
        return List.copyOf(causes);
    }
}
