package dev.shortrace.agent.instrument;

import dev.shortrace.agent.hooks.Buffers;
import dev.shortrace.agent.hooks.Kind;
import dev.shortrace.agent.instrument.Site.Use;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Hooks a plain access to memory through a buffer, a {@code VarHandle} or {@code Unsafe}. In a method that has a fence,
 * such an access is how its author spells an ordered one, and the memory that it touches is not recorded.
 */
final class MemoryCalls {
    private static final Pattern ACCESS =
            Pattern.compile("(get|put)(Boolean|Byte|Char|Short|Int|Float|Long|Double|Object|Reference)?");
    private static final Map<String, Integer> BYTES =
            Map.of("Boolean", 1, "Byte", 1, "Char", 2, "Short", 2, "Int", 4, "Float", 4, "Long", 8, "Double", 8);

    /** These read or move a buffer's position. Nothing else is said to, so that threads may share a buffer by index. */
    private static final Set<String> READS_POSITION =
            Set.of("position()", "remaining()", "hasRemaining()", "duplicate()", "slice()", "asReadOnlyBuffer()");

    private static final Set<String> MOVES_POSITION =
            Set.of("position(I", "limit(I", "flip()", "clear()", "rewind()", "mark()", "reset()", "compact()");

    private final Body body;
    private final MethodInsnNode call;
    private final CallOperands operands;

    MemoryCalls(Body body, MethodInsnNode call, CallOperands operands) {
        this.body = body;
        this.call = call;
        this.operands = operands;
    }

    static boolean isBuffer(String type) {
        return type.startsWith("java/nio/") && type.endsWith("Buffer");
    }

    void hook() {
        if (isBuffer(call.owner)) {
            buffer();
        } else if (call.owner.equals("java/lang/invoke/VarHandle")) {
            if ((call.name.equals("get") || call.name.equals("set")) && !hasFence()) {
                handle(call.name.equals("set"));
            }
        } else if (call.owner.endsWith("/misc/Unsafe") && call.desc.startsWith("(Ljava/lang/Object;J")) {
            Matcher access = ACCESS.matcher(call.name);
            if (access.matches() && access.group(2) != null && ClassResolver.isJdk(call.owner) && !hasFence()) {
                operands.argument(operands.argument(operands.before, 0), 1);
                operands.before.push(BYTES.getOrDefault(access.group(2), 0)).push(call.name.startsWith("put") ? 1 : 0);
                operands.before.push(body.site()).hook("throughUnsafe");
            }
        }
    }

    private void handle(boolean write) {
        int coordinates = operands.types.length - (write ? 1 : 0);
        Code code = operands.receiver(operands.before);
        if (coordinates > 0 && operands.types[0].getSort() >= Type.ARRAY) {
            operands.argument(code, 0);
        } else {
            code.op(Opcodes.ACONST_NULL);
        }
        if (coordinates == 2 && operands.isInt(1)) {
            operands.argument(code, 1);
        } else {
            code.push(-1);
        }
        code.push(write ? 1 : 0).push(body.site()).hook("throughHandle");
    }

    private void buffer() {
        String start = call.name + call.desc.substring(0, 2);
        Matcher access = ACCESS.matcher(call.name);
        if (READS_POSITION.contains(start)) {
            position(Use.QUERY);
        } else if (MOVES_POSITION.contains(start) || call.name.equals("append")) {
            position(Use.UPDATE);
        } else if (access.matches()) {
            boolean write = call.name.startsWith("put");
            boolean absolute = operands.isInt(0) && (!write || operands.types.length > 1);
            if (!absolute) {
                position(Use.UPDATE);
            }
            if (!hasFence()) {
                contents(write, absolute, access.group(2) == null ? 1 : BYTES.getOrDefault(access.group(2), 1));
            }
        }
    }

    private void position(Use use) {
        operands.receiver(operands.before).push(body.site(call, use)).hook("look");
    }

    /** The other side of a bulk transfer is an array, a buffer or a string, which a start and a count may follow. */
    private void contents(boolean write, boolean absolute, int elements) {
        int other = absolute ? 1 : 0;
        int sort = other < operands.types.length ? operands.types[other].getSort() : Type.VOID;
        Code code = operands.receiver(operands.before);
        if (absolute) {
            operands.argument(code, 0);
        } else {
            code.push(Buffers.AT_POSITION);
        }
        if (sort < Type.ARRAY) {
            code.push(elements);
        } else {
            count(code, other);
        }
        code.push(write ? 1 : 0).push(body.site()).hook("bufferContents");
        if (sort == Type.ARRAY) {
            array(code, other, write);
        } else if (sort == Type.OBJECT && !absolute && isBuffer(operands.types[other].getInternalName())) {
            operands.argument(code, other)
                    .push(body.impliedSite("position", Use.UPDATE))
                    .hook("advance");
        }
    }

    private void array(Code code, int position, boolean read) {
        operands.argument(code.op(Opcodes.ACONST_NULL), position);
        if (operands.isInt(position + 1)) {
            operands.argument(code, position + 1);
        } else {
            code.push(0);
        }
        count(code, position);
        code.push(Kind.LONGEST_TRANSFER).push(body.site());
        if (read) {
            code.hook("readArray");
        } else {
            code.hook("writeArray");
        }
    }

    private void count(Code code, int other) {
        if (!operands.isInt(other + 2)) {
            operands.argument(code, other).hook("lengthOf");
        } else if (operands.types[other].getDescriptor().equals("Ljava/lang/String;")) {
            operands.argument(operands.argument(code, other + 2), other + 1).op(Opcodes.ISUB);
        } else {
            operands.argument(code, other + 2);
        }
    }

    private boolean hasFence() {
        for (AbstractInsnNode at : body.original) {
            if (at instanceof MethodInsnNode other
                    && other.name.endsWith("Fence")
                    && ClassResolver.isJdk(other.owner)) {
                return !other.name.equals("reachabilityFence");
            }
        }
        return false;
    }
}
