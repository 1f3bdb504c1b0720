package dev.shortrace.agent.instrument;

import dev.shortrace.agent.hooks.RepeatFilter;
import dev.shortrace.agent.hooks.Ring;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Shows the JIT that recording is sometimes on and sometimes off, by calling every inlined hook in both states. It would
 * otherwise compile the program for the one state that it has seen, and throw all that code away at the next burst.
 */
public final class HookWarmUp {
    /** HotSpot starts to profile a method after about 400 calls. */
    private static final int ROUNDS = 1200;

    private HookWarmUp() {}

    /** Call it before the ring first opens, so that nothing is recorded. */
    public static void run() {
        try {
            Method callAll = MethodHandles.lookup().defineClass(caller()).getMethod("callAll", Thread.class, int.class);
            for (int round = 0; round < ROUNDS; round++) {
                boolean on = round % 8 == 0;
                Ring.pretendOpen(on);
                // While recording is off, a hook that hands a number to a later one gives it -1.
                callAll.invoke(null, Thread.currentThread(), on ? 0 : -1);
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot warm up the hooks", e);
        } finally {
            Ring.pretendOpen(false);
            RepeatFilter.dropAll();
        }
    }

    /** A class whose one method calls the hooks. Reflection would make the JVM generate a class for each of them. */
    private static byte[] caller() {
        ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        String name = Type.getInternalName(HookWarmUp.class) + "Calls";
        type.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", null);
        MethodVisitor method = type.visitMethod(
                Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, "callAll", "(Ljava/lang/Thread;I)V", null, null);
        for (HookCatalog.Entry hook : Code.HOOKS.all()) {
            if (hook.inlined()) {
                for (Type argument : Type.getArgumentTypes(hook.descriptor())) {
                    pushSample(method, argument);
                }
                // Results stay on the stack, which the return discards.
                hook.call().accept(method);
            }
        }
        method.visitInsn(Opcodes.RETURN);
        method.visitMaxs(0, 0);
        return type.toByteArray();
    }

    private static void pushSample(MethodVisitor method, Type type) {
        switch (type.getDescriptor()) {
            case "Ljava/lang/Object;", "Ljava/lang/Thread;" -> method.visitVarInsn(Opcodes.ALOAD, 0);
            case "Ljava/lang/Class;" -> method.visitLdcInsn(Type.getType(Thread.class));
            case "I" -> method.visitVarInsn(Opcodes.ILOAD, 1);
            case "J" -> method.visitInsn(Opcodes.LCONST_0);
            case "F" -> method.visitInsn(Opcodes.FCONST_0);
            case "D" -> method.visitInsn(Opcodes.DCONST_0);
            default -> method.visitInsn(type.getSort() >= Type.ARRAY ? Opcodes.ACONST_NULL : Opcodes.ICONST_0);
        }
    }
}
