package dev.shortrace.agent.instrument;

import dev.shortrace.agent.instrument.Site.Use;
import java.util.List;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Hooks the places where a method of own code meets other code: its calls of libraries and of the JDK's synchronisers,
 * its entry and exit if a library may call it, and the objects that it makes.
 */
final class OwnBoundary {
    /** The types of the JDK through which a call may reach a synchroniser or a library. */
    private static final Pattern MAY_ORDER = Pattern.compile(
            "java/lang/(Iterable|ClassValue)|java/util/("
                    + "(Abstract|Sequenced|Sorted|Navigable)?(Collection|List|Set|Map|Queue)|Deque|(List)?Iterator|Vector|Stack"
                    + "|Hashtable|Properties|Dictionary|Timer|concurrent/(?!ThreadLocalRandom|TimeUnit|Callable|.*Exception).*)");

    /** The parts of the JDK that hand objects between threads as a library does. */
    private static final Pattern LIKE_A_LIBRARY = Pattern.compile(
            "javax/swing/Swing(Utilities|Worker)|java/awt/EventQueue|java/net/http/.*|com/sun/net/httpserver/.*");

    private static final Pattern INERT = Pattern.compile(".*/(slf4j|log4j|logback|logging|flogger)/.*");
    private static final Pattern RUNTIME = Pattern.compile("(kotlin/jvm/internal|scala/runtime|org/jacoco)/.*");
    private static final List<String> OF_OBJECT = List.of("toString", "hashCode", "equals", "compareTo", "getClass");

    private final Body body;

    OwnBoundary(Body body) {
        this.body = body;
    }

    /** Call it before the other rewriters, so that its hooks enclose theirs. */
    void instruction(AbstractInsnNode at, boolean constructed) {
        if (at instanceof FieldInsnNode field) {
            if (constructed || field.getOpcode() != Opcodes.PUTFIELD) {
                OwnSignals.field(body, field);
            }
            stored(field);
        } else if (at instanceof MethodInsnNode call) {
            call(call);
        } else if (at instanceof InvokeDynamicInsnNode call) {
            lambda(call);
        }
    }

    void finish() {
        if (body.method.name.equals("<init>")) {
            body.atReturn(() -> new Code().object(0).hook("created"));
            return;
        }
        int captured = body.facts().captured(body.method);
        boolean overrides = captured < 0 && overridesForeignMethod();
        Code takes = takes(captured >= 0 ? captured : overrides || body.isStatic() ? 0 : 1, captured >= 0 || overrides);
        boolean annotated = body.method.visibleAnnotations != null && takes.instructions.size() > 0;
        if (captured < 0 && !overrides && !annotated) {
            return;
        }
        // A framework calls an annotated method on a singleton, and hands its result to no other own code.
        if ((captured >= 0 || overrides) && mayHoldState(Type.getReturnType(body.method.desc))) {
            body.atReturn(() -> new Code().op(Opcodes.DUP).hook("giveBack"));
        }
        body.atExit(-1, () -> new Code().hook("callbackEnds"));
        int key = captured < 0 ? 0 : body.facts().keyOf(body.method.name);
        body.atEntry(takes);
        body.atEntry(new Code().push(key).hook("callback"));
    }

    /** For a method of a library's class that extends an own one. Its callers have no hook, so it has theirs. */
    void standIn() {
        if (!body.isStatic() && !body.method.name.equals("<init>")) {
            MethodInsnNode call =
                    new MethodInsnNode(Opcodes.INVOKEVIRTUAL, body.type.name, body.method.name, body.method.desc);
            int site = body.site(call.owner, call.name, Use.PLAIN);
            body.atExit(-1, () -> new Code().push(site).hook("standInReturned"));
            Code entry = new Code().object(0).op(Opcodes.ACONST_NULL);
            entry.add(new LdcInsnNode((long) CallEffect.of(call, false) << 32 | site));
            body.atEntry(entry.hook("callOut").op(Opcodes.POP));
        }
    }

    /** Takes each parameter from this one on. {@code this} counts as the first, if the method has it. */
    private Code takes(int first, boolean borrows) {
        Code code = new Code();
        int parameter = 0;
        int local = 0;
        if (!body.isStatic()) {
            if (first == 0) {
                code.object(0).hook("take");
            }
            parameter++;
            local++;
        }
        for (Type type : Type.getArgumentTypes(body.method.desc)) {
            if (parameter++ >= first && mayHoldState(type)) {
                code = borrows
                        ? code.object(local).hook("borrow")
                        : code.object(local).hook("take");
            }
            local += type.getSize();
        }
        return code;
    }

    private boolean overridesForeignMethod() {
        return !body.isStatic()
                && (body.method.access & (Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)) != 0
                && !OF_OBJECT.contains(body.method.name)
                && !body.method.name.equals("compare")
                && body.classes.inheritsForeign(body.type.name, body.method.name, body.method.desc);
    }

    private void call(MethodInsnNode call) {
        String owner = body.classes.foreignDeclarer(call.owner, call.name, call.desc);
        if (owner == null || OF_OBJECT.contains(call.name) || OwnSignals.call(body, call, owner)) {
            return;
        }
        boolean onInstance = call.getOpcode() != Opcodes.INVOKESTATIC && !call.name.equals("<init>");
        if (!ClassResolver.isJdk(owner)) {
            if (!RUNTIME.matcher(owner).matches()) {
                callOut(call, onInstance, INERT.matcher(owner).matches());
            }
        } else if (LIKE_A_LIBRARY.matcher(owner).matches()) {
            callOut(call, false, false);
        } else if (onInstance && MAY_ORDER.matcher(owner).matches()) {
            if (!body.allSync && owner.contains("/locks/") && call.name.matches("lock.*|tryLock")) {
                Type[] arguments = Type.getArgumentTypes(call.desc);
                int first = body.scratch(Code.size(arguments));
                Code code = new Code().store(arguments, first).op(Opcodes.DUP);
                body.before(call, code.hook("willLock").load(arguments, first));
            }
            callOut(call, true, false);
        }
    }

    private void callOut(MethodInsnNode call, boolean withReceiver, boolean inert) {
        Type[] arguments = Type.getArgumentTypes(call.desc);
        int token = body.scratch(1 + Code.size(arguments));
        int effect = inert ? CallEffect.INERT : CallEffect.of(call, body.discardsResult());
        Code before = new Code().store(arguments, token + 1).op(withReceiver ? Opcodes.DUP : Opcodes.ACONST_NULL);
        boolean keyed = arguments.length > 0
                && arguments[0].getDescriptor().equals("Ljava/lang/Object;")
                && !call.name.equals("containsValue");
        before = keyed ? before.object(token + 1) : before.op(Opcodes.ACONST_NULL);
        before.add(new LdcInsnNode((long) effect << 32 | body.site(call.owner, call.name, Use.PLAIN)));
        before.hook("callOut").local(Opcodes.ISTORE, token);
        for (int i = 0, local = token + 1; i < arguments.length && !inert; local += arguments[i++].getSize()) {
            if (mayHoldState(arguments[i])) {
                before.object(local).local(Opcodes.ILOAD, token).hook("pass");
            }
        }
        body.before(call, before.load(arguments, token + 1));
        boolean takesResult = (effect & CallEffect.USED) != 0 && mayHoldState(Type.getReturnType(call.desc));
        Code after = new Code().op(takesResult ? Opcodes.DUP : Opcodes.ACONST_NULL);
        body.after(call, after.local(Opcodes.ILOAD, token).hook("returned"));
    }

    /** What a lambda captures is its maker's, unless another thread has had it before. */
    private void lambda(InvokeDynamicInsnNode call) {
        if (!call.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")) {
            return;
        }
        Type[] captured = Type.getArgumentTypes(call.desc);
        int first = body.scratch(Code.size(captured));
        Code code = new Code().store(captured, first);
        for (int i = 0, local = first; i < captured.length; local += captured[i++].getSize()) {
            if (mayBeMadeByJdk(captured[i])) {
                code.object(local).hook("created");
            }
        }
        body.before(call, code.load(captured, first));
        int key = body.facts().keyOf(call);
        if (key != 0) {
            body.after(call, new Code().op(Opcodes.DUP).push(key).hook("madeLambda"));
        }
    }

    /** An own object says in its constructor that it is new. An array or an object of the JDK cannot. */
    private void stored(FieldInsnNode at) {
        boolean writes = at.getOpcode() == Opcodes.PUTFIELD || at.getOpcode() == Opcodes.PUTSTATIC;
        if (writes && body.method.name.endsWith("init>") && mayBeMadeByJdk(Type.getType(at.desc))) {
            body.before(at, new Code().op(Opcodes.DUP).hook("created"));
        }
    }

    private static boolean mayBeMadeByJdk(Type type) {
        return mayHoldState(type) && (type.getSort() == Type.ARRAY || ClassResolver.isJdk(type.getInternalName()));
    }

    private static boolean mayHoldState(Type type) {
        return type.getSort() >= Type.ARRAY && !SelfContainedJdk.isValue(type.getInternalName());
    }
}
