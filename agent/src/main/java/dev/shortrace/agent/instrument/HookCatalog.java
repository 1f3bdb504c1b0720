package dev.shortrace.agent.instrument;

import dev.shortrace.agent.hooks.Hook;
import dev.shortrace.agent.support.OwnClasses;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The methods that are marked {@link Hook}, as their class files declare them. */
final class HookCatalog {
    private static final String HOOK = Type.getInternalName(Hook.class);
    private static final String CODE = Type.getInternalName(Code.class);
    private static final int PUBLIC_STATIC = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC;

    private final Map<String, Entry> hooks = new HashMap<>();

    /** One hook. An inlined one becomes part of the program's compiled code. */
    record Entry(String owner, String name, String descriptor, boolean inlined) {
        MethodInsnNode call() {
            return new MethodInsnNode(Opcodes.INVOKESTATIC, owner, name, descriptor);
        }
    }

    HookCatalog(Collection<byte[]> classFiles) {
        for (byte[] classFile : classFiles) {
            ClassNode type = parse(classFile, ClassReader.SKIP_CODE);
            for (MethodNode method : type.methods) {
                if (has(method.invisibleAnnotations, HOOK)) {
                    add(type, method);
                }
            }
        }
    }

    /** The agent's hooks. */
    static HookCatalog load() {
        try {
            return new HookCatalog(OwnClasses.read(HOOK.substring(0, HOOK.length() - "Hook".length()))
                    .values());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Entry get(String name) {
        Entry hook = hooks.get(name);
        if (hook == null) {
            throw new IllegalArgumentException("no method named " + name + " is marked @Hook");
        }
        return hook;
    }

    List<Entry> all() {
        return new ArrayList<>(hooks.values());
    }

    /** Makes sure that each call of {@link Code#hook} in the class is given the name of a hook, as a literal. */
    void checkNames(byte[] classFile) {
        ClassNode type = parse(classFile, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        for (MethodNode method : type.methods) {
            for (AbstractInsnNode at : method.instructions) {
                if (at instanceof MethodInsnNode call && call.owner.equals(CODE) && call.name.equals("hook")) {
                    Object name = call.getPrevious() instanceof LdcInsnNode literal ? literal.cst : null;
                    if (!hooks.containsKey(name)) {
                        throw new IllegalStateException(type.name + "." + method.name + " asks for "
                                + (name == null
                                        ? "a hook by a name that is not a literal"
                                        : "the hook " + name + ", but no method of that name is marked @Hook"));
                    }
                }
            }
        }
    }

    private void add(ClassNode type, MethodNode method) {
        Entry hook = new Entry(type.name, method.name, method.desc, has(method.visibleAnnotations, "/ForceInline"));
        if ((method.access & PUBLIC_STATIC) != PUBLIC_STATIC || (type.access & Opcodes.ACC_PUBLIC) == 0) {
            throw new IllegalStateException("the hook " + method.name + " must be public and static in a public class");
        } else if (hooks.put(method.name, hook) != null) {
            throw new IllegalStateException("two hooks are named " + method.name);
        }
    }

    private static boolean has(@Nullable List<AnnotationNode> annotations, String type) {
        if (annotations != null) {
            for (AnnotationNode annotation : annotations) {
                if (annotation.desc.endsWith(type + ";")) {
                    return true;
                }
            }
        }
        return false;
    }

    private static ClassNode parse(byte[] classFile, int flags) {
        ClassNode type = new ClassNode();
        new ClassReader(classFile).accept(type, flags);
        return type;
    }
}
