package dev.shortrace.agent.instrument;

import dev.shortrace.agent.hooks.ShadowStack;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Gives one traced method its frame on the {@link ShadowStack}. A method that calls no traced code needs none, which keeps
 * getters and the like small enough to inline.
 */
final class CallFrames {
    private static final int NONE = -1;

    private final Body body;
    private final int frame;

    /** In a constructor, the index of the call of {@code super()}. No handler may cover that, so the frame begins after. */
    private final int constructed;

    private final LabelNode start = new LabelNode();

    /** Whether the frame has the line at hand already. */
    private boolean noted;

    CallFrames(Body body, int constructed) {
        this.body = body;
        this.constructed = constructed;
        boolean calls = false;
        for (int i = constructed + 1; body.detailed && !calls && i < body.original.length; i++) {
            calls = mayRunTracedCode(body.original[i]);
        }
        body.hasFrame = calls;
        frame = calls ? body.keep() : NONE;
    }

    void instruction(int index, AbstractInsnNode at) {
        if (frame == NONE || index < constructed) {
            return;
        }
        if (index == constructed) {
            body.after(
                    at,
                    new Code().hook("enterFrame").local(Opcodes.ASTORE, frame).add(start));
        } else if (at instanceof LabelNode) {
            noted = false;
        } else if (!noted && mayRunTracedCode(at)) {
            noted = true;
            body.before(at, new Code().object(frame).push(body.site()).hook("calling"));
        }
    }

    /** Call it before any other code is added for the method's exit, whose handler would not know the frame's local. */
    void exit() {
        if (frame != NONE) {
            if (constructed < 0) {
                body.atEntry(new Code().add(start));
            }
            body.atExit(start, frame, () -> new Code().object(frame).hook("exitFrame"));
        }
    }

    /** Call it after all other code is added for the method's entry, so that the lock of the method has its callers. */
    void entry() {
        if (frame == NONE) {
            return;
        }
        Code code = new Code();
        if (constructed >= 0) {
            code.op(Opcodes.ACONST_NULL);
        } else if (body.method.name.equals("<clinit>")) {
            code.hook("enterOutermostFrame");
        } else {
            code.hook("enterFrame");
        }
        body.atEntry(code.local(Opcodes.ASTORE, frame));
    }

    private static boolean mayRunTracedCode(AbstractInsnNode at) {
        if (at instanceof InvokeDynamicInsnNode call) {
            return !call.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
                    && !SelfContainedJdk.takesValues(call.desc);
        }
        if (!(at instanceof MethodInsnNode call) || call.name.startsWith(Coverage.PREFIX)) {
            return false;
        }
        if (call.owner.equals("java/lang/StringBuilder") || call.owner.startsWith("[")) {
            return !SelfContainedJdk.takesValues(call.desc);
        }
        return !SelfContainedJdk.isMethod(call.owner, call.name)
                || (!SelfContainedJdk.takesValues(call.desc)
                        && SelfContainedJdk.looksIntoArguments(call.owner, call.name));
    }
}
