package dev.shortrace.agent.instrument;

import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Recognises the write that caches an immutable value on first use, as {@code String.hashCode} does. Threads that race
 * there compute the same value, so a report can call the race probably benign.
 *
 * <p>The method takes nothing and returns the field's type. It tests the field before it writes it, and no other method
 * writes it. A {@code long} or a {@code double} does not count, since a racy read of one may see half of a write.
 */
final class LazyCaches {
    private static final Pattern IMMUTABLE =
            Pattern.compile("[ISCBF]|Ljava/(util/regex/Pattern|nio/charset/Charset|net/URI);");

    /** Methods whose result differs from one call to the next. */
    private static final Pattern VARYING =
            Pattern.compile("random.*|next.*|now|nanoTime|currentTimeMillis|.*(And|crement).*");

    private LazyCaches() {}

    static boolean isCaching(Body body, FieldInsnNode write) {
        return write.owner.equals(body.type.name)
                && body.method.desc.equals("()".concat(write.desc))
                && isImmutable(write.desc)
                && isTestedFirst(body.original, write)
                && isOnlyWrite(body.type, write);
    }

    private static boolean isImmutable(String descriptor) {
        Type type = Type.getType(descriptor);
        return IMMUTABLE.matcher(descriptor).matches()
                || (type.getSort() == Type.OBJECT && SelfContainedJdk.isValue(type.getInternalName()));
    }

    /** The new value must not be made from the old one, as a counter's is. */
    private static boolean isTestedFirst(AbstractInsnNode[] instructions, FieldInsnNode write) {
        boolean read = false;
        boolean tested = false;
        for (int i = 0; i < instructions.length && !write.equals(instructions[i]); i++) {
            AbstractInsnNode at = instructions[i];
            if (isSameField(at, write)) {
                if (tested) {
                    return false;
                }
                read = true;
            } else if (at instanceof MethodInsnNode call
                    && VARYING.matcher(call.name).matches()) {
                return false;
            }
            tested |= read && at instanceof JumpInsnNode && testsForUnset(at.getOpcode());
        }
        return tested;
    }

    private static boolean testsForUnset(int jump) {
        return jump == Opcodes.IFNULL || jump == Opcodes.IFNONNULL || jump == Opcodes.IFEQ || jump == Opcodes.IFNE;
    }

    private static boolean isOnlyWrite(ClassNode type, FieldInsnNode write) {
        for (MethodNode method : type.methods) {
            for (AbstractInsnNode at = method.instructions.getFirst(); at != null; at = at.getNext()) {
                if (at.getOpcode() == write.getOpcode()
                        && !at.equals(write)
                        && isSameField(at, write)
                        && !method.name.startsWith("<")) {
                    return false;
                }
            }
        }
        return true;
    }

    private static boolean isSameField(AbstractInsnNode at, FieldInsnNode field) {
        return at instanceof FieldInsnNode other && other.name.equals(field.name) && other.owner.equals(field.owner);
    }
}
