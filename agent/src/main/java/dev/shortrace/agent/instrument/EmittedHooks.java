package dev.shortrace.agent.instrument;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * The hooks that have run on every path to the instruction at hand, of those that need run only once: that untraced code
 * runs, and that a class is used. It follows one pass over a method, and forgets all at a handler or the head of a loop.
 */
final class EmittedHooks {
    private static final int NEVER = -1;

    /** For each target of a jump or handler, the index of the first instruction that leads there. */
    private final Map<LabelNode, Integer> firstSources = new HashMap<>();

    /** The index of the instruction at which each class was said to be used. */
    private final Map<String, Integer> used = new HashMap<>();

    private int untraced = NEVER;
    private int index;

    EmittedHooks(MethodNode method, AbstractInsnNode[] instructions) {
        for (int i = 0; i < instructions.length; i++) {
            for (LabelNode target : targets(instructions[i])) {
                lead(method, i, target);
            }
        }
        for (TryCatchBlockNode range : method.tryCatchBlocks) {
            lead(method, NEVER, range.handler);
        }
    }

    void reach(int instructionIndex, AbstractInsnNode at) {
        index = instructionIndex;
        Integer source = at instanceof LabelNode label ? firstSources.get(label) : null;
        if (at.getOpcode() == Opcodes.JSR) {
            // The subroutine may take a lock.
            beginSection();
        } else if (source != null) {
            untraced = untraced < source ? untraced : NEVER;
            for (Iterator<Integer> uses = used.values().iterator(); uses.hasNext(); ) {
                if (uses.next() >= source) {
                    uses.remove();
                }
            }
        }
    }

    /** Notes that untraced code runs here, and returns whether that needs a hook. */
    boolean addUntraced() {
        boolean first = untraced == NEVER;
        untraced = first ? index : untraced;
        return first;
    }

    boolean hasUntraced() {
        return untraced != NEVER;
    }

    /** A critical section begins, which has run no untraced code. A callee's sections end with it, or get pinned. */
    void beginSection() {
        untraced = NEVER;
    }

    /** Notes that the class is used here, and returns whether that needs a hook. */
    boolean addUse(String type) {
        return used.putIfAbsent(type, index) == null;
    }

    private void lead(MethodNode method, int source, LabelNode target) {
        int first = source < method.instructions.indexOf(target) ? source : NEVER;
        Integer known = firstSources.get(target);
        firstSources.put(target, known == null ? first : Math.min(known, first));
    }

    private static List<LabelNode> targets(AbstractInsnNode at) {
        if (at instanceof JumpInsnNode jump) {
            return List.of(jump.label);
        } else if (at instanceof TableSwitchInsnNode table) {
            return with(table.labels, table.dflt);
        }
        return at instanceof LookupSwitchInsnNode lookup ? with(lookup.labels, lookup.dflt) : List.of();
    }

    private static List<LabelNode> with(List<LabelNode> labels, LabelNode other) {
        List<LabelNode> all = new ArrayList<>(labels);
        all.add(other);
        return all;
    }
}
