package dev.shortrace.agent.instrument;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Puts the hooks into one method. */
final class MethodRewriter {
    private final Body body;
    private final OptimisticReads optimisticReads;
    private final VariableRewriter variables;
    private final DataCalls dataCalls;
    private final OwnBoundary ownBoundary;
    private final CallFrames frames;
    private final int constructed;
    private final int probes;

    MethodRewriter(Body body) {
        this.body = body;
        this.constructed = body.method.name.equals("<init>") ? endOfPrologue() : -1;
        this.frames = new CallFrames(body, constructed);
        this.optimisticReads = new OptimisticReads(body);
        this.variables = new VariableRewriter(body, body.traced && optimisticReads.any());
        this.dataCalls = new DataCalls(body);
        this.ownBoundary = new OwnBoundary(body);
        this.probes = body.traced ? Coverage.probes(body.method) : -1;
    }

    /** Pass {@code standsInForTraced} if traced code may call this untraced method and take it to be traced. */
    void rewrite(ClassInfo info, boolean standsInForTraced) {
        boolean watched = !body.jdk || JdkRules.watches(body.type.name, body.method.name);
        if (watched) {
            instructions();
        }
        body.line = firstLine();
        frames.exit();
        dataCalls.finish();
        if (body.own) {
            ownBoundary.finish();
        } else if (!body.jdk && body.classes.standsInForOwn(info.name, info.parent)) {
            ownBoundary.standIn();
        }
        if (!body.jdk) {
            optimisticReads.hook();
            NettyRules.method(body);
            TestMethods.hook(body);
        }
        if (watched && recordsSync() && (body.method.access & Opcodes.ACC_SYNCHRONIZED) != 0 && !isInitialiser()) {
            Monitors.synchronizedMethod(body);
        }
        if (body.jdk) {
            JdkRules.method(body);
            OwnJdkRules.method(body);
        } else if (!info.traced && isLoadClass()) {
            JdkRules.housekeeping(body);
        }
        if (isInitialiser()) {
            initialiser(info);
        } else if (body.traced && (body.isStatic() || body.method.name.equals("<init>"))) {
            use(body.classes.initialiserOf(info.name));
        }
        if (!body.traced && standsInForTraced) {
            body.atEntry(new Code().hook("untraced"));
        }
        frames.entry();
        keepFirstLine();
    }

    /** A thread that waits to enter a synchronized method is shown at the line of its first instruction. */
    private void keepFirstLine() {
        int line = firstLine();
        if (body.changed() && line > 0 && (body.method.access & Opcodes.ACC_SYNCHRONIZED) != 0) {
            LabelNode start = new LabelNode();
            body.atEntry(new Code().add(start).add(new LineNumberNode(line, start)));
        }
    }

    private void instructions() {
        boolean onlyInterrupts = JdkRules.watchesOnlyInterrupts(body.type.name);
        boolean task = OwnJdkRules.isTask(body.type.name);
        for (int i = 0; i < body.original.length; i++) {
            AbstractInsnNode at = body.original[i];
            body.reach(i);
            frames.instruction(i, at);
            if (body.detailed && at instanceof FieldInsnNode field) {
                HolderFields.field(body, field);
            }
            if (body.own) {
                if (body.classes.scope.confirms() && !Coverage.isProbe(at, probes)) {
                    HoldHooks.instruction(body, at);
                }
                ownBoundary.instruction(at, i > constructed);
            } else if (task) {
                OwnJdkRules.instruction(body, at, i > constructed);
            }
            if (at instanceof LineNumberNode line) {
                body.line = line.line;
            } else if (at instanceof FieldInsnNode field) {
                if (i > constructed || field.getOpcode() != Opcodes.PUTFIELD || !field.owner.equals(body.type.name)) {
                    variables.field(field);
                } else if (body.traced && !field.name.contains("$")) {
                    body.untraced(field);
                }
            } else if (!onlyInterrupts) {
                instruction(at);
            }
        }
    }

    private void instruction(AbstractInsnNode at) {
        int opcode = at.getOpcode();
        if (!recordsSync()) {
            if (at instanceof MethodInsnNode call) {
                JdkRules.call(body, call);
            }
        } else if (opcode == Opcodes.MONITORENTER) {
            Monitors.enter(body, at);
        } else if (opcode == Opcodes.MONITOREXIT) {
            Monitors.exit(body, at);
        } else if (at instanceof MethodInsnNode call) {
            if (body.traced) {
                dataCalls.call(call);
            } else if (isWrapper()) {
                ReceiverCalls.hookInWrapper(body, call);
            }
            OrderCalls.call(body, call);
        } else if (body.traced) {
            if (at instanceof InvokeDynamicInsnNode call) {
                ArgumentCalls.concatenation(body, call);
                UnseenCalls.call(body, call);
            } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
                variables.loadElement(at);
            } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE && !Coverage.isProbe(at, probes)) {
                variables.storeElement(at);
            }
        }
    }

    private void initialiser(ClassInfo info) {
        if (info.traced) {
            body.atExit(-1, () -> new Code().push(info.key()).hook("initialised"));
            body.atEntry(new Code().push(info.key()).hook("initialising"));
            use(body.classes.initialiserOf(info.parent));
        } else if (body.jdk) {
            JdkRules.housekeeping(body);
        } else {
            body.atExit(-1, () -> new Code().hook("exitInitialiser"));
            body.atEntry(new Code().hook("enterInitialiser"));
        }
        if (!body.jdk) {
            body.atExit(-1, () -> new Code().hook("endInitialiser"));
            body.atEntry(new Code().hook("beginInitialiser"));
        }
    }

    private void use(@Nullable ClassInfo initialised) {
        if (initialised != null) {
            body.atEntry(new Code().push(initialised.key()).hook("use"));
        }
    }

    /** The index of the last call of {@code super()} or {@code this()}. Until then, no hook may be given {@code this}. */
    private int endOfPrologue() {
        int end = body.original.length;
        int unconstructed = 0;
        for (int i = 0; i < body.original.length; i++) {
            if (body.original[i].getOpcode() == Opcodes.NEW) {
                unconstructed++;
            } else if (body.original[i] instanceof MethodInsnNode call && call.name.equals("<init>")) {
                if (unconstructed == 0) {
                    end = i;
                } else {
                    unconstructed--;
                }
            }
        }
        return end;
    }

    private boolean isInitialiser() {
        return body.method.name.equals("<clinit>");
    }

    /** Under {@code sync=own}, the JDK's classes get only the hooks that a rule names, but for the wrappers. */
    private boolean recordsSync() {
        return body.allSync || !body.jdk || isWrapper();
    }

    private boolean isWrapper() {
        return body.type.name.startsWith("java/util/Collections$Synchronized");
    }

    private boolean isLoadClass() {
        return body.method.name.equals("loadClass")
                && body.method.desc.equals("(Ljava/lang/String;Z)Ljava/lang/Class;");
    }

    private int firstLine() {
        for (AbstractInsnNode at : body.original) {
            if (at instanceof LineNumberNode line) {
                return line.line;
            }
        }
        return 0;
    }
}
