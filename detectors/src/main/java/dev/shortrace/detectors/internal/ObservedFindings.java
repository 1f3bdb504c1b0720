package dev.shortrace.detectors.internal;

import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.reporting.FindingBuilder;
import dev.shortrace.detectors.internal.reporting.Fingerprints;
import dev.shortrace.detectors.internal.reporting.Reporting;
import dev.shortrace.detectors.internal.reporting.Signature;
import dev.shortrace.detectors.internal.reporting.SuppressionRules;
import dev.shortrace.detectors.internal.reporting.Tally;
import dev.shortrace.detectors.internal.storage.NamedTable;
import dev.shortrace.detectors.internal.storage.Sites;
import dev.shortrace.events.Names;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Reports what the agent saw happen. A group of two conflicting accesses is a confirmed race. A group with an acquire and
 * then a request for each thread of a cycle is a deadlock that has hung. Any other group is counted and dropped.
 */
final class ObservedFindings {
    private final SyncState sync;
    private final NamedTable variables;
    private final Reporting reporting;

    /** The monitor lends its tables, and says which locks the threads hold. */
    ObservedFindings(TraceMonitor monitor) {
        sync = monitor.state.sync;
        variables = monitor.state.history.variables;
        reporting = monitor.reporting;
    }

    void report(List<ObservedGroup.Event> group) {
        if (group.size() == 2 && conflict(group.get(0), group.get(1))) {
            race(group.get(0), group.get(1));
        } else if (isCycle(group)) {
            deadlock(group);
        } else {
            reporting.tally.droppedObservations++;
        }
    }

    private static boolean conflict(ObservedGroup.Event first, ObservedGroup.Event second) {
        Set<Op> ops = EnumSet.of(first.op(), second.op());
        ops.remove(Op.READ);
        return ops.equals(Set.of(Op.WRITE))
                && first.operand().equals(second.operand())
                && !first.thread().equals(second.thread());
    }

    private static boolean isCycle(List<ObservedGroup.Event> group) {
        boolean valid = !group.isEmpty() && group.size() % 2 == 0;
        for (int i = 0; valid && i < group.size(); i += 2) {
            ObservedGroup.Event held = group.get(i);
            ObservedGroup.Event wanted = group.get(i + 1);
            valid = held.op() == Op.ACQUIRE
                    && wanted.op() == Op.REQUEST
                    && held.thread().equals(wanted.thread())
                    && wanted.operand().equals(group.get((i + 2) % group.size()).operand());
        }
        return valid;
    }

    private void race(ObservedGroup.Event first, ObservedGroup.Event second) {
        int variable = variables.row(first.operand());
        int firstSite = site(first);
        int secondSite = site(second);
        Signature signature = reporting.fingerprints.ofAccesses(variable, firstSite, secondSite);
        int pattern = reporting.filter.pattern(variable, firstSite, secondSite);
        if (reporting.rules.suppress(pattern, signature, true, second.index())) {
            return;
        }
        reporting.tally.confirmed++;
        boolean fresh = reporting.tally.countRace(
                signature, Fingerprints.ofName(variables, variable), Fingerprints.ofName(sync.sites, secondSite), 2);
        if (fresh || reporting.everyEvent) {
            String name = reporting.builder.variableName(first.operand(), firstSite, secondSite);
            reporting.found.add(new Race(
                    first.operand(),
                    access(first),
                    access(second),
                    signature.fingerprintText(),
                    null,
                    name,
                    signature.identityText(),
                    signature.keyText(),
                    true));
        }
    }

    private Access access(ObservedGroup.Event event) {
        int thread = sync.threads.row(event.thread());
        return reporting.builder.access(event.index(), thread, event.op(), site(event), sync.threads.lockset(thread));
    }

    private void deadlock(List<ObservedGroup.Event> group) {
        List<Signature> signatures = new ArrayList<>();
        List<Deadlock.Wait> waits = new ArrayList<>();
        int pattern = SuppressionRules.NO_PATTERN;
        for (int i = 0; i < group.size(); i += 2) {
            ObservedGroup.Event held = group.get(i);
            ObservedGroup.Event wanted = group.get(i + 1);
            int heldLock = sync.locks.row(held.operand());
            int lock = sync.locks.row(wanted.operand());
            signatures.add(reporting.fingerprints.ofWait(site(held), site(wanted), lock));
            pattern = Math.min(pattern, reporting.filter.deadlockPattern(heldLock, site(held), lock, site(wanted)));
            Section section = reporting.builder.section(sync.threads.row(held.thread()), heldLock, site(held), -1, -1);
            waits.add(reporting.builder.attempt(wanted.index(), lock, site(wanted), section));
        }
        Signature signature = Fingerprints.ofCycle(signatures);
        if (!reporting.rules.suppress(
                pattern, signature, true, group.get(group.size() - 1).index())) {
            Tally tally = reporting.tally;
            tally.hung++;
            tally.deadlocks.events++;
            tally.deadlocks.add(signature);
            tally.suspects.remove(signature.key());
            reporting.found.add(FindingBuilder.deadlock(waits, signature, true, true, null));
        }
    }

    private int site(ObservedGroup.Event event) {
        Names names = new Names();
        return sync.sites.row(names, names.intern(event.site()), event.action() & Sites.KEPT_MARKS);
    }
}
