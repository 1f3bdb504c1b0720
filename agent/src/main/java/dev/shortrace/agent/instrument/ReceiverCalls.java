package dev.shortrace.agent.instrument;

import dev.shortrace.agent.hooks.Calls;
import dev.shortrace.agent.instrument.CollectionMethods.Effect;
import dev.shortrace.agent.instrument.CollectionMethods.Part;
import dev.shortrace.agent.instrument.Site.Use;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Hooks a call whose receiver may be a collection, a stream or a {@link StatefulType}, as an access to that receiver. */
final class ReceiverCalls {
    private static final Set<String> CONSUMES_ALL =
            Set.of("forEach forEachOrdered toArray toList collect reduce sum min max average summaryStatistics"
                    .split(" ", -1));
    private static final Set<String> CONSUMES_SOME =
            Set.of("count", "anyMatch", "allMatch", "noneMatch", "findFirst", "findAny");

    /** The stateful types that list a method, by its name and descriptor. */
    private static final Map<String, List<StatefulType>> LISTING = new ConcurrentHashMap<>();

    private static final String OF_OBJECT = "(Ljava/lang/Object;)";

    private ReceiverCalls() {}

    /** The owner is the class of the JDK that the call's method comes from, here and below. */
    static boolean mayAccess(ClassResolver classes, String owner, MethodInsnNode call) {
        return CollectionMethods.effectOf(owner, call.name, call.desc) != null
                || statefulType(classes, owner, call) != null
                || consumesStream(owner, call)
                || describes(owner, call);
    }

    /** Returns whether the hooks also tell if the call runs code whose accesses are not recorded. */
    static boolean hook(Body body, String owner, MethodInsnNode call, CallOperands operands) {
        Effect effect = CollectionMethods.effectOf(owner, call.name, call.desc);
        if (effect != null) {
            if (effect.wide()) {
                body.untraced(call);
            }
            boolean shared = effect.part() == Part.READS_NEXT && mayBeShared(body);
            collection(effect, call, operands, body.site(call, shared ? Use.SHARED_NEXT : effect.use()));
            return true;
        }
        StatefulType type = statefulType(body.classes, owner, call);
        if (type != null
                && type.isClosed()
                && type.internalName.equals(owner)
                && SelfContainedJdk.takesValues(call.desc)) {
            operands.receiver(operands.before).push(body.site(call, Use.OTHER)).hook("call");
            return true;
        } else if (type != null && owner.equals("java/lang/StringBuilder") && call.desc.startsWith(OF_OBJECT)) {
            operands.receiver(operands.before).push(body.site(call, Use.OTHER)).hook("call");
            operands.argument(operands.before.op(Opcodes.ACONST_NULL), 0).hook("argument");
            return true;
        } else if (type != null) {
            operands.receiver(operands.before).push(body.site(call, Use.OTHER)).hook("look");
        } else if (consumesStream(owner, call)) {
            operands.receiver(operands.before).push(CONSUMES_ALL.contains(call.name) ? 1 : 0);
            operands.before.push(body.impliedSite("forEach", Use.SCAN)).hook("consume");
        } else if (describes(owner, call)) {
            operands.receiver(operands.before.op(Opcodes.ACONST_NULL));
            operands.before.push(body.site(call, Use.SCAN)).hook("describe");
        }
        return false;
    }

    /** Hooks the call that a synchronized wrapper of the JDK makes under its lock. */
    static void hookInWrapper(Body body, MethodInsnNode call) {
        boolean virtual = call.getOpcode() == Opcodes.INVOKEINTERFACE || call.getOpcode() == Opcodes.INVOKEVIRTUAL;
        String owner = describes(call.owner, call) ? "java/util/Collection" : call.owner;
        Effect effect = virtual ? CollectionMethods.effectOf(owner, call.name, call.desc) : null;
        if (effect != null) {
            CallOperands operands = new CallOperands(body, call.desc, true);
            collection(effect, call, operands, body.site(call, effect.use()) | Calls.IN_WRAPPER);
            operands.insert(call);
        }
    }

    private static void collection(Effect effect, MethodInsnNode call, CallOperands operands, int site) {
        Code before = operands.receiver(operands.before);
        if (effect.use() == Use.CHANGE || effect.use() == Use.REWRITE) {
            before.push(site).hook("beforeChange").local(Opcodes.ISTORE, operands.spare());
            afterChange(effect.part(), call, operands, site);
            return;
        }
        switch (effect.part()) {
            case READS_INDEX -> operands.argument(before, 0).push(site).hook("callAtIndex");
            case READS_KEY -> operands.argument(before, 0).push(site).hook("callWithKey");
            case READS_NEXT -> before.push(site).hook("callNext");
            default -> before.push(site).hook("call");
        }
    }

    private static void afterChange(Part part, MethodInsnNode call, CallOperands operands, int site) {
        Code after = operands.after;
        if (part == Part.SETS_KEY || part == Part.KEEPS_KEY) {
            after.push(part == Part.SETS_KEY ? 1 : 0);
        } else if (part == Part.MAY_SET_KEY && call.desc.endsWith("Z")) {
            after.op(Opcodes.DUP);
        } else if (part == Part.MAY_SET_KEY) {
            after.op(Opcodes.DUP).hook("isPresent");
        }
        operands.receiver(after).local(Opcodes.ILOAD, operands.spare());
        switch (part) {
            case SETS_KEY, KEEPS_KEY, MAY_SET_KEY ->
                operands.argument(after, 0).push(site).hook("afterPut");
            case SETS_INDEX -> operands.argument(after, 0).push(site).hook("afterSet");
            case SETS_LAST -> after.push(site).hook("afterIteratorSet");
            default -> after.push(site).hook("afterChange");
        }
    }

    /** Whether the iterator comes from a field or a parameter. Most are made for one loop, and cannot be shared. */
    private static boolean mayBeShared(Body body) {
        AbstractInsnNode source = body.instruction(-1);
        int parameters = Code.size(Type.getArgumentTypes(body.method.desc)) + (body.isStatic() ? 0 : 1);
        return source != null
                && (source.getOpcode() == Opcodes.GETFIELD
                        || source.getOpcode() == Opcodes.GETSTATIC
                        || (source instanceof VarInsnNode load && load.var < parameters));
    }

    private static boolean consumesStream(String owner, MethodInsnNode call) {
        return owner.startsWith("java/util/stream/")
                && owner.endsWith("Stream")
                && (CONSUMES_ALL.contains(call.name) || CONSUMES_SOME.contains(call.name));
    }

    private static boolean describes(String owner, MethodInsnNode call) {
        return owner.equals("java/lang/Object")
                && call.owner.equals(owner)
                && call.getOpcode() != Opcodes.INVOKESPECIAL
                && (call.name.equals("toString") || call.name.equals("hashCode"));
    }

    /** A type that lists the method, and whose instances the owner's may be. */
    private static @Nullable StatefulType statefulType(ClassResolver classes, String owner, MethodInsnNode call) {
        if (owner.equals("java/lang/Object") || owner.equals("java/lang/String") || owner.endsWith("/Comparable")) {
            return null;
        }
        List<StatefulType> listing = LISTING.get(call.name + call.desc);
        if (listing == null) {
            listing = new ArrayList<>(0);
            for (StatefulType type : StatefulType.ALL) {
                if (type.use(call.name, call.desc) != Use.OTHER) {
                    listing.add(type);
                }
            }
            LISTING.put(call.name + call.desc, listing);
        }
        for (StatefulType type : listing) {
            if (classes.isSubtype(owner, type.internalName) || classes.isSubtype(type.internalName, owner)) {
                return type;
            }
        }
        return null;
    }
}
