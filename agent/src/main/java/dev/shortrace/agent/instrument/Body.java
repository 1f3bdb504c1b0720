package dev.shortrace.agent.instrument;

import dev.shortrace.agent.hooks.Sampling;
import dev.shortrace.agent.hooks.ShadowStack;
import dev.shortrace.agent.instrument.Site.Use;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** One method while it is rewritten. Frames are patched and never computed, since that would load classes. */
final class Body {
    /** More than any inserted code pushes. */
    private static final int EXTRA_STACK = 8;

    final ClassNode type;
    final MethodNode method;
    final ClassResolver classes;

    /** Whether this method's data accesses are recorded. */
    final boolean traced;

    /** Whether it is traced, and has room for the hooks that give reports their callers and names. */
    final boolean detailed;

    /** See {@link CallFrames}. */
    boolean hasFrame;

    final boolean jdk;

    /** Whether it is traced and belongs to the application. */
    final boolean own;

    /** Whether all synchronisation is recorded, and not only the application's own. */
    final boolean allSync;

    /** The instructions as they were. */
    final AbstractInsnNode[] original;

    final EmittedHooks emitted;

    /** The line of the instruction at hand. */
    int line;

    private final Sites sites;
    private final @Nullable OwnClassFacts facts;
    private int firstScratch;
    private int scratchUsed;
    private int index;
    private boolean changed;

    Body(
            ClassNode type,
            MethodNode method,
            ClassResolver classes,
            Sites sites,
            boolean traced,
            boolean detailed,
            @Nullable OwnClassFacts facts) {
        this.type = type;
        this.method = method;
        this.classes = classes;
        this.sites = sites;
        this.traced = traced;
        this.detailed = traced && detailed;
        this.jdk = ClassResolver.isJdk(type.name);
        this.facts = facts;
        this.own = traced && facts != null;
        this.allSync = classes.scope.allSync();
        this.firstScratch = method.maxLocals;
        this.original = method.instructions.toArray();
        this.emitted = new EmittedHooks(method, original);
    }

    boolean changed() {
        return changed;
    }

    boolean isStatic() {
        return (method.access & Opcodes.ACC_STATIC) != 0;
    }

    /** Only for own code. */
    OwnClassFacts facts() {
        return Objects.requireNonNull(facts);
    }

    /** Whether the caller throws away the result of the call at hand. */
    boolean discardsResult() {
        return neighbour(1) == Opcodes.POP || neighbour(1) == Opcodes.POP2;
    }

    int site() {
        return site("", "", Use.PLAIN);
    }

    int site(String owner, String member, Use use) {
        return site(owner, member, "", false, use);
    }

    int site(MethodInsnNode call, Use use) {
        boolean throughSuper = call.getOpcode() == Opcodes.INVOKESPECIAL;
        return site(call.owner, call.name, call.desc, throughSuper, use);
    }

    private int site(String owner, String member, String descriptor, boolean throughSuper, Use use) {
        Site site =
                new Site(type.name, method.name, type.sourceFile, line, owner, member, descriptor, throughSuper, use);
        int number = sites.add(site, own);
        ShadowStack.setFrameless(number, traced && !hasFrame);
        allowSampling(number, type.name);
        return number;
    }

    /** The site of a call that the JDK makes on one of its arguments. */
    int impliedSite(String member, Use use) {
        return site("", member, use);
    }

    int fieldSite(String owner, String field, Use use) {
        return sites.field(owner, field, use == Use.STATIC);
    }

    /** Lets the hooks leave out some runs of the site, if this method is a library's. */
    void allowSampling(int site, String className) {
        if (traced && !own && classes.scope.samples()) {
            Sampling.allow(site, className);
        }
    }

    void before(AbstractInsnNode at, Code code) {
        touch();
        method.instructions.insertBefore(at, code.instructions);
    }

    /** Says that the instruction runs untraced code. */
    void untraced(AbstractInsnNode at) {
        if (allSync && emitted.addUntraced()) {
            before(at, new Code().hook("untraced"));
        }
    }

    void after(AbstractInsnNode at, Code code) {
        touch();
        method.instructions.insert(at, code.instructions);
    }

    /** Nothing can be put before or after the instruction from then on. */
    void replace(AbstractInsnNode at, Code code) {
        before(at, code);
        method.instructions.remove(at);
    }

    void atEntry(Code code) {
        touch();
        method.instructions.insert(code.instructions);
    }

    void atReturn(Supplier<Code> code) {
        for (AbstractInsnNode at : method.instructions.toArray()) {
            if (at.getOpcode() >= Opcodes.IRETURN && at.getOpcode() <= Opcodes.RETURN) {
                before(at, code.get());
            }
        }
    }

    /** Runs the code however the method ends. It may read the local {@code kept}, if not -1. Not for constructors. */
    void atExit(int kept, Supplier<Code> code) {
        LabelNode start = new LabelNode();
        atEntry(new Code().add(start));
        atExit(start, kept, code);
    }

    /** As the method above, for the exceptions that are thrown after the label. */
    void atExit(LabelNode start, int kept, Supplier<Code> code) {
        atReturn(code);
        LabelNode handler = new LabelNode();
        method.instructions.add(handler);
        if (hasFrames()) {
            FrameNode frame = new FrameNode(Opcodes.F_NEW, 0, new Object[0], 1, new Object[] {"java/lang/Throwable"});
            if (kept >= 0) {
                declare(frame, kept);
            }
            method.instructions.add(frame);
        }
        method.instructions.add(code.get().op(Opcodes.ATHROW).instructions);
        method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
    }

    /** Moves on to the original instruction with this index. */
    void reach(int instruction) {
        index = instruction;
        scratchUsed = 0;
        emitted.reach(instruction, original[instruction]);
    }

    /** The opcode of the original instruction after (1) or before (-1) the one at hand, or -1 if there is none. */
    int neighbour(int step) {
        AbstractInsnNode neighbour = instruction(step);
        return neighbour == null ? -1 : neighbour.getOpcode();
    }

    /** The original instruction after (1) or before (-1) the one at hand. */
    @Nullable
    AbstractInsnNode instruction(int step) {
        int at = index + step;
        while (at >= 0 && at < original.length && original[at].getOpcode() < 0) {
            at += step;
        }
        return at >= 0 && at < original.length ? original[at] : null;
    }

    /** The first of some locals that hold values from the code before the instruction at hand to the code after it. */
    int scratch(int size) {
        int first = firstScratch + scratchUsed;
        scratchUsed += size;
        method.maxLocals = Math.max(method.maxLocals, first + size);
        return first;
    }

    /** A new local for an object that is stored on entry and is live to the end. */
    int keep() {
        int local = method.maxLocals++;
        firstScratch = method.maxLocals;
        for (AbstractInsnNode at : method.instructions) {
            if (at instanceof FrameNode frame) {
                declare(frame, local);
            }
        }
        return local;
    }

    private boolean hasFrames() {
        return (type.version & 0xFFFF) >= Opcodes.V1_6;
    }

    private void touch() {
        if (!changed) {
            changed = true;
            method.maxStack += EXTRA_STACK;
        }
    }

    private static void declare(FrameNode frame, int local) {
        List<Object> locals = new ArrayList<>(frame.local);
        int slots = 0;
        for (Object entry : locals) {
            slots += Opcodes.LONG.equals(entry) || Opcodes.DOUBLE.equals(entry) ? 2 : 1;
        }
        for (; slots < local; slots++) {
            locals.add(Opcodes.TOP);
        }
        locals.add("java/lang/Object");
        frame.local = locals;
    }
}
