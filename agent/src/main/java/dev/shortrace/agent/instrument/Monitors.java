package dev.shortrace.agent.instrument;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Hooks {@code synchronized}. HotSpot compiles a method only if every call made under a monitor is covered by the
 * handler that releases it, and that handler covers itself, so a hook inside it would be retried for ever once the
 * stack has overflowed. Hence the care with exception ranges.
 */
final class Monitors {
    private Monitors() {}

    static void enter(Body body, AbstractInsnNode enter) {
        body.emitted.beginSection();
        LabelNode start = new LabelNode();
        if (enter.getNext() instanceof LabelNode next) {
            for (TryCatchBlockNode range : body.method.tryCatchBlocks) {
                if (range.start.equals(next) && range.type == null) {
                    range.start = start;
                }
            }
        }
        body.before(enter, new Code().op(Opcodes.DUP));
        body.after(enter, lock(body, new Code().add(start)));
    }

    static void exit(Body body, AbstractInsnNode exit) {
        LabelNode handler = handlerOf(body, exit);
        if (handler != null && exit.getPrevious() instanceof VarInsnNode monitor) {
            exitByException(body, handler, monitor.var);
        } else {
            body.before(exit, unlock(body, new Code().op(Opcodes.DUP)));
        }
    }

    static void synchronizedMethod(Body body) {
        if (body.isStatic()) {
            body.atExit(-1, () -> unlock(body, new Code().pushClass(body.type.name)));
            body.atEntry(lock(body, new Code().pushClass(body.type.name)));
        } else {
            int self = body.keep();
            body.atExit(self, () -> unlock(body, new Code().object(self)));
            body.atEntry(lock(body, new Code().object(0).op(Opcodes.DUP).local(Opcodes.ASTORE, self)));
        }
    }

    private static Code lock(Body body, Code monitor) {
        return body.traced ? monitor.push(body.site()).hook("lockTraced") : monitor.hook("lock");
    }

    private static Code unlock(Body body, Code monitor) {
        return body.traced ? monitor.hook("unlockTraced") : monitor.hook("unlock");
    }

    /** The handler that does nothing before this exit but store the exception and load the monitor, if there is one. */
    private static @Nullable LabelNode handlerOf(Body body, AbstractInsnNode exit) {
        AbstractInsnNode at = exit.getPrevious();
        if (at.getOpcode() != Opcodes.ALOAD) {
            return null;
        }
        do {
            at = at.getPrevious();
            for (TryCatchBlockNode range : body.method.tryCatchBlocks) {
                if (range.type == null && range.handler.equals(at)) {
                    return range.handler;
                }
            }
        } while (at != null && (at.getOpcode() < 0 || at.getOpcode() == Opcodes.ASTORE));
        return null;
    }

    /** Puts a handler that calls the hook and rethrows in front of the one that releases. */
    private static void exitByException(Body body, LabelNode handler, int monitor) {
        LabelNode hook = new LabelNode();
        List<TryCatchBlockNode> ranges = new ArrayList<>();
        ranges.add(new TryCatchBlockNode(hook, handler, handler, null));
        for (TryCatchBlockNode range : body.method.tryCatchBlocks) {
            ranges.add(range);
            if (range.end.equals(handler)) {
                range.end = hook;
            }
            if (range.handler.equals(handler) && precedes(body, range.start, handler)) {
                range.handler = hook;
                if (!range.end.equals(hook) && precedes(body, handler, range.end)) {
                    ranges.add(new TryCatchBlockNode(handler, range.end, handler, null));
                    range.end = hook;
                }
            }
        }
        body.method.tryCatchBlocks = ranges;
        Code code = new Code().add(hook);
        for (AbstractInsnNode at = handler; at.getOpcode() < 0; at = at.getNext()) {
            if (at instanceof FrameNode frame) {
                code.add(new FrameNode(
                        Opcodes.F_NEW, frame.local.size(), frame.local.toArray(), 1, frame.stack.toArray()));
            }
        }
        body.before(handler, unlock(body, code.object(monitor)).op(Opcodes.ATHROW));
    }

    private static boolean precedes(Body body, LabelNode first, LabelNode second) {
        return body.method.instructions.indexOf(first) < body.method.instructions.indexOf(second);
    }
}
