package dev.shortrace.agent.instrument;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Hooks one method's optimistic reads under a {@code StampedLock}, which may safely meet a write. */
final class OptimisticReads {
    private final Body body;
    private final List<MethodInsnNode> starts = new ArrayList<>(0);
    private final List<MethodInsnNode> validations = new ArrayList<>(0);

    OptimisticReads(Body body) {
        this.body = body;
        for (AbstractInsnNode at : body.original) {
            if (at instanceof MethodInsnNode call && call.owner.equals("java/util/concurrent/locks/StampedLock")) {
                if (call.name.equals("tryOptimisticRead")) {
                    starts.add(call);
                } else if (call.name.equals("validate")) {
                    validations.add(call);
                }
            }
        }
    }

    boolean any() {
        return !starts.isEmpty() || !validations.isEmpty();
    }

    /** A method that does both is optimistic as a whole, since it may validate one stamp many times. */
    void hook() {
        if (!starts.isEmpty() && !validations.isEmpty() && !body.method.name.equals("<init>")) {
            body.atExit(-1, () -> new Code().hook("exitOptimisticMethod"));
            body.atEntry(new Code().hook("enterOptimisticMethod"));
            return;
        }
        for (MethodInsnNode call : starts) {
            body.after(call, new Code().hook("optimistic"));
        }
        for (MethodInsnNode call : validations) {
            body.after(call, new Code().hook("validated"));
        }
    }
}
