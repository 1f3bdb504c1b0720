package dev.shortrace.agent.instrument;

import dev.shortrace.agent.instrument.ClassInfo.FieldKind;
import dev.shortrace.agent.instrument.Site.Use;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * Hooks the fields that may hold an array, an unsynchronised object of the JDK or a lock, so that reports can name the
 * object by its field. Loads are hooked as well as stores, since the store may have come before the burst.
 */
final class HolderFields {
    /** Whether a field of each type of the JDK may hold a variable. */
    private static final Map<String, Boolean> JDK_TYPES = new ConcurrentHashMap<>();

    private HolderFields() {}

    /** Call it before any other code is put after the instruction. */
    static void field(Body body, FieldInsnNode at) {
        Type type = Type.getType(at.desc);
        if (type.getSort() < Type.ARRAY || at.name.contains("$") || ClassResolver.isJdk(at.owner)) {
            return;
        }
        boolean load = at.getOpcode() == Opcodes.GETFIELD || at.getOpcode() == Opcodes.GETSTATIC;
        boolean isStatic = at.getOpcode() == Opcodes.GETSTATIC || at.getOpcode() == Opcodes.PUTSTATIC;
        ClassInfo declarer = body.classes.declarerOfField(at.owner, at.name, isStatic);
        if (declarer == null) {
            return;
        }
        String name = type.getInternalName();
        boolean lock = name.startsWith("java/util/concurrent/locks/") || (load && entersMonitor(at));
        boolean object = name.equals("java/lang/Object") && declarer.field(at.name) == FieldKind.FINAL;
        if (!lock && !object && type.getSort() != Type.ARRAY && !mayHoldVariable(body.classes, name)) {
            return;
        }
        int field = body.fieldSite(declarer.name, at.name, isStatic ? Use.STATIC : Use.PLAIN);
        Code code = new Code().op(Opcodes.DUP).push(field);
        if (lock) {
            code.hook("holdsLock");
        } else if (object) {
            code.hook("holdsObject");
        } else {
            body.allowSampling(field, declarer.name);
            code.hook("holdsData");
        }
        if (load) {
            body.after(at, code);
        } else {
            body.before(at, code);
        }
    }

    /** Whether the value goes straight to a {@code synchronized} block. */
    private static boolean entersMonitor(AbstractInsnNode load) {
        AbstractInsnNode at = load.getNext();
        while (at != null && (at.getOpcode() == Opcodes.DUP || at.getOpcode() == Opcodes.ASTORE)) {
            at = at.getNext();
        }
        return at != null && at.getOpcode() == Opcodes.MONITORENTER;
    }

    private static boolean mayHoldVariable(ClassResolver classes, String declared) {
        @Nullable String type = declared;
        while (type != null && !ClassResolver.isJdk(type)) {
            ClassInfo info = classes.traced(type);
            type = info == null ? null : info.parent;
        }
        if (type == null || type.equals("java/lang/Object") || SelfContainedJdk.isValue(type)) {
            return false;
        }
        Boolean known = JDK_TYPES.get(type);
        if (known == null) {
            known = CollectionMethods.isCollection(type) || MemoryCalls.isBuffer(type);
            for (int i = 0; !known && i < StatefulType.ALL.size(); i++) {
                String stateful = StatefulType.ALL.get(i).internalName;
                known = classes.isSubtype(type, stateful) || classes.isSubtype(stateful, type);
            }
            JDK_TYPES.put(type, known);
        }
        return known;
    }
}
