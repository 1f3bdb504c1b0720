package dev.shortrace.detectors.internal.orderings;

import dev.shortrace.detectors.RefusedEventException;
import dev.shortrace.detectors.Repair;
import dev.shortrace.detectors.internal.clocks.SyncState;
import dev.shortrace.detectors.internal.saved.StateInput;
import dev.shortrace.detectors.internal.saved.StateOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The first place and the count of each kind of repair, in the order of those places. */
public final class Repairs {
    private final boolean strict;
    private final List<Repair> repairs = new ArrayList<>();

    public Repairs(boolean strict) {
        this.strict = strict;
    }

    /** Counts a repair of the present event, or refuses it. */
    void note(Repair.Kind kind, SyncState state, int thread, int lock) {
        for (int i = 0; i < repairs.size() && !strict; i++) {
            Repair first = repairs.get(i);
            if (first.kind() == kind) {
                repairs.set(i, new Repair(kind, first.index(), first.thread(), first.lock(), first.count() + 1));
                return;
            }
        }
        Repair repair = new Repair(
                kind, state.timeline.index(state.timeline.now), state.threads.name(thread), state.locks.name(lock), 1);
        if (strict) {
            throw new RefusedEventException(repair.describe() + "; strict mode allows no repair");
        }
        repairs.add(repair);
    }

    public List<Repair> list() {
        return List.copyOf(repairs);
    }

    /** How many events needed a repair. */
    public long count() {
        long count = 0;
        for (Repair repair : repairs) {
            count += repair.count();
        }
        return count;
    }

    public void save(StateOutput out) throws IOException {
        out.writeLong(repairs.size());
        for (Repair repair : repairs) {
            out.writeText(repair.kind().name());
            out.writeLong(repair.index());
            out.writeText(repair.thread());
            out.writeText(repair.lock());
            out.writeLong(repair.count());
        }
    }

    public void restore(StateInput in) throws IOException {
        for (long left = in.readCount(Repair.Kind.values().length); left > 0; left--) {
            repairs.add(new Repair(kind(in.readText()), in.readCount(), in.readText(), in.readText(), in.readCount()));
        }
    }

    private static Repair.Kind kind(String name) throws IOException {
        for (Repair.Kind kind : Repair.Kind.values()) {
            if (kind.name().equals(name)) {
                return kind;
            }
        }
        throw StateInput.damaged("a repair");
    }
}
