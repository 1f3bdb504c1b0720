package dev.shortrace.agent.instrument;

import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Puts the hooks into one class. A method that they would make too large first loses those for callers and names, and then
 * keeps only those for synchronisation.
 */
final class ClassRewriter {
    /** HotSpot never compiles a method with more bytes of code than this. */
    private static final int LARGEST_COMPILED = 8000;

    private final ClassReader reader;
    private final ClassResolver classes;
    private final Sites sites;
    private final boolean keepCompilable;
    private final Consumer<String> warnings;
    private final Set<String> plainMethods = new HashSet<>();
    private final Set<String> untracedMethods = new HashSet<>();

    ClassRewriter(byte[] bytes, ClassResolver classes, Sites sites, boolean keepCompilable, Consumer<String> warnings) {
        this.reader = new ClassReader(bytes);
        this.classes = classes;
        this.sites = sites;
        this.keepCompilable = keepCompilable;
        this.warnings = warnings;
    }

    /** The new class file, or null if it needs no hook. */
    byte @Nullable [] rewrite(boolean alreadyLoaded) {
        while (true) {
            try {
                byte[] rewritten = attempt(alreadyLoaded);
                for (String method : untracedMethods) {
                    warnings.accept(reader.getClassName().replace('/', '.') + "."
                            + method.substring(0, method.indexOf('('))
                            + " is too large to trace; only its synchronisation is watched");
                }
                return rewritten;
            } catch (MethodTooLargeException e) {
                String method = e.getMethodName() + e.getDescriptor();
                if (!plainMethods.add(method) && !untracedMethods.add(method)) {
                    throw e;
                }
            }
        }
    }

    int methodsTooLarge() {
        return untracedMethods.size();
    }

    private byte @Nullable [] attempt(boolean alreadyLoaded) {
        ClassNode node = new ClassNode();
        reader.accept(node, ClassReader.EXPAND_FRAMES);
        ClassInfo info = classes.define(node);
        boolean jdk = ClassResolver.isJdk(node.name);
        boolean standsInForTraced = info.traced || (!jdk && classes.extendsTraced(info));
        boolean changed = info.traced && MethodReferences.bridge(node, classes, alreadyLoaded);
        if (changed) {
            info = classes.define(node);
        }
        // A bridge changes the methods that refer to it.
        Set<MethodNode> rewritten = new HashSet<>(changed ? node.methods : List.of());
        OwnClassFacts facts = info.traced && classes.isOwn(node.name) ? new OwnClassFacts(node) : null;
        for (MethodNode method : node.methods) {
            boolean coverage = method.name.startsWith(Coverage.PREFIX);
            if (method.instructions.size() > 0
                    && !coverage
                    && !(jdk && alreadyLoaded && method.name.equals("<clinit>"))) {
                boolean traced = info.traced && !untracedMethods.contains(method.name + method.desc);
                boolean mustCompile =
                        traced && keepCompilable && !method.name.equals("<clinit>") && isCompilable(method);
                // A bridge is not in the source, so it should not be among the callers.
                boolean detailed =
                        !plainMethods.contains(method.name + method.desc) && !MethodReferences.isBridge(method);
                Body body = new Body(node, method, classes, sites, traced, detailed, facts);
                new MethodRewriter(body).rewrite(info, standsInForTraced);
                if (mustCompile && !isCompilable(method)) {
                    throw new MethodTooLargeException(node.name, method.name, method.desc, LARGEST_COMPILED);
                }
                if (body.changed()) {
                    changed = true;
                    rewritten.add(method);
                }
            }
        }
        if (!jdk) {
            sites.subclasses.add(node, classes);
        }
        if (info.traced) {
            sites.fields.add(node, info);
        }
        return changed ? write(node, rewritten) : null;
    }

    private byte[] write(ClassNode node, Set<MethodNode> rewritten) {
        if ((node.version & 0xFFFF) < Opcodes.V1_5) {
            // The hooks for static members load class constants.
            node.version = Opcodes.V1_5;
        }
        // With the constants in their old order, the JVM need not match them up when it redefines a class.
        ClassWriter writer = new ClassWriter(reader, 0) {
            @Override
            protected String getCommonSuperClass(String first, String second) {
                throw new UnsupportedOperationException("a jump grew too long");
            }
        };
        reader.accept(new Merger(writer, node, rewritten), 0);
        return writer.toByteArray();
    }

    /** Passes the original class on, but for the rewritten methods. The writer copies the others as bytes. */
    private static final class Merger extends ClassVisitor {
        private final ClassNode node;
        private final Set<MethodNode> rewritten;
        private final Iterator<MethodNode> methods;

        Merger(ClassWriter writer, ClassNode node, Set<MethodNode> rewritten) {
            super(Opcodes.ASM9, writer);
            this.node = node;
            this.rewritten = rewritten;
            this.methods = node.methods.iterator();
        }

        @Override
        public void visit(int version, int access, String name, String signature, String parent, String[] interfaces) {
            super.visit(node.version, access, name, signature, parent, interfaces);
        }

        @Override
        public @Nullable MethodVisitor visitMethod(
                int access, String name, String descriptor, String signature, String[] exceptions) {
            MethodNode method = methods.next();
            if (!rewritten.contains(method)) {
                return super.visitMethod(access, name, descriptor, signature, exceptions);
            }
            method.accept(cv);
            return null;
        }

        @Override
        public void visitEnd() {
            while (methods.hasNext()) {
                methods.next().accept(cv);
            }
            super.visitEnd();
        }
    }

    private static boolean isCompilable(MethodNode method) {
        CodeSizeEvaluator size = new CodeSizeEvaluator(null);
        method.instructions.accept(size);
        return size.getMaxSize() <= LARGEST_COMPILED;
    }
}
