package dev.shortrace.agent.instrument;

import dev.shortrace.agent.hooks.Housekeeping;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Instruments every class, whenever it was loaded. It registers as able to retransform, which makes the JVM run it after
 * JaCoCo in either order of flags, so coverage is still taken from the original bytes.
 */
public final class Transformer implements ClassFileTransformer {
    private static final String OWN_PACKAGE = "dev/shortrace/agent/";

    private final Instrumentation instrumentation;
    private final LoadedClasses loadedClasses;
    private final ClassCensus census;
    private final Sites sites;
    private final boolean keepCompilable;
    private final Consumer<String> warnings;
    private volatile boolean loadedSince;

    /** The classes that {@link #catchUp} has looked at. One thread at a time calls it. */
    private final Set<Class<?>> checked = Collections.newSetFromMap(new WeakHashMap<>());

    /** With {@code keepCompilable}, a method is left untraced if its hooks would keep it in the interpreter. */
    public Transformer(
            Instrumentation instrumentation,
            LoadedClasses loadedClasses,
            ClassCensus census,
            Sites sites,
            boolean keepCompilable,
            Consumer<String> warnings) {
        this.instrumentation = instrumentation;
        this.loadedClasses = loadedClasses;
        this.census = census;
        this.sites = sites;
        this.keepCompilable = keepCompilable;
        this.warnings = warnings;
    }

    public void install() throws IOException {
        warmUp();
        instrumentation.addTransformer(this, true);
        while (catchUp()) {
            // Rewriting loads further classes of the JDK.
        }
    }

    /** Whether a class has been rewritten since the last {@link #catchUp}, so that another may have been missed. */
    public boolean mayHaveMissed() {
        return loadedSince;
    }

    /**
     * Instruments the classes that the JVM did not show: those loaded before the agent, and those loaded while it was
     * rewriting another. Returns whether there were any.
     */
    public boolean catchUp() {
        loadedSince = false;
        List<Class<?>> missed = new ArrayList<>();
        Class<?>[] loaded = instrumentation.getAllLoadedClasses();
        if (loaded == null) {
            // The JVM is exiting.
            return false;
        }
        for (Class<?> type : loaded) {
            if (checked.add(type) && instrumentation.isModifiableClass(type)) {
                String name = type.getName().replace('.', '/');
                if (!name.startsWith(OWN_PACKAGE)
                        && markSeen(name, type.getClassLoader())
                        && (!isLeftAlone(name) || loadedClasses.scope.traces(name))) {
                    missed.add(type);
                }
            }
        }
        if (!missed.isEmpty() && retransform(missed) != null) {
            for (Class<?> type : missed) {
                Throwable failure = retransform(List.of(type));
                if (failure != null) {
                    giveUp(type.getName(), failure);
                }
            }
        }
        return !missed.isEmpty();
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> loaded,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        if (name != null && name.startsWith(OWN_PACKAGE)) {
            return name.endsWith("/AppInfoParser") ? withoutJmx(bytes) : null;
        }
        Housekeeping.enterAgent();
        String type = name;
        try {
            type = name == null ? new ClassReader(bytes).getClassName() : name;
            ClassResolver classes = loadedClasses.of(loader);
            CodeSource source = domain == null ? null : domain.getCodeSource();
            boolean own = classes.locate(type, source == null ? null : source.getLocation());
            markSeen(type, loader);
            if (!own
                    && isLeftAlone(type)
                    && (loader == null || !classes.standsInForOwn(type, new ClassReader(bytes).getSuperName()))) {
                return null;
            }
            ClassRewriter rewriter = new ClassRewriter(bytes, classes, sites, keepCompilable, warnings);
            byte[] rewritten = rewriter.rewrite(loaded != null);
            census.addMethodsTooLarge(type, rewriter.methodsTooLarge());
            return rewritten;
        } catch (RuntimeException | LinkageError | StackOverflowError failure) {
            giveUp(String.valueOf(type).replace('/', '.'), failure);
            return null;
        } finally {
            loadedSince = true;
            Housekeeping.exitAgent();
        }
    }

    /** Whether the class needs no hook, unless it is own code. */
    private boolean isLeftAlone(String type) {
        return loadedClasses.scope.allSync() ? JdkRules.isLeftAlone(type) : !OwnJdkRules.covers(type);
    }

    /** No setting keeps the agent's Kafka client from starting JMX, which some servers must be the first to do. */
    private static byte[] withoutJmx(byte[] appInfoParser) {
        ClassNode node = new ClassNode();
        new ClassReader(appInfoParser).accept(node, 0);
        for (MethodNode method : node.methods) {
            if (method.name.endsWith("registerAppInfo")) {
                method.instructions.clear();
                method.tryCatchBlocks.clear();
                method.localVariables = null;
                method.visitInsn(Opcodes.RETURN);
            }
        }
        ClassWriter writer = new ClassWriter(0);
        node.accept(writer);
        return writer.toByteArray();
    }

    /** Counts the class, and says whether this is the first that the transformer has heard of it. */
    private boolean markSeen(String name, @Nullable ClassLoader loader) {
        boolean isNew = loadedClasses.of(loader).seen.add(name);
        if (isNew) {
            boolean mayBeTraced = loader != null && loadedClasses.scope.traces(name);
            census.addLoaded(
                    name,
                    mayBeTraced
                            && (loadedClasses.allSync()
                                    || loadedClasses.of(loader).isKnownOwn(name)));
        }
        return isNew;
    }

    private void giveUp(String name, Throwable failure) {
        census.addUninstrumented(name.replace('.', '/'));
        sites.addUninstrumentedClass();
        warnings.accept(
                "cannot instrument " + name + ", so it is left alone and its synchronisation is not seen: " + failure);
    }

    private @Nullable Throwable retransform(List<Class<?>> types) {
        try {
            instrumentation.retransformClasses(types.toArray(new Class<?>[0]));
            return null;
        } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError failure) {
            return failure;
        }
    }

    /** Loads what rewriting needs. A class that is first needed while it is itself being rewritten cannot be loaded. */
    private void warmUp() throws IOException {
        List<Class<?>> samples = new ArrayList<>(List.of(Thread.class, Transformer.class, Sites.class, Body.class));
        Collections.addAll(samples, ConcurrentHashMap.class.getNestMembers());
        Collections.addAll(samples, AbstractQueuedSynchronizer.class.getNestMembers());
        ClassLoader own = Transformer.class.getClassLoader();
        ClassResolver boot = loadedClasses.boot;
        ClassResolver classes = new ClassResolver(own, Scope.of(List.of("dev.shortrace")), boot);
        for (Class<?> sample : samples) {
            String name = sample.getName().replace('.', '/');
            try (InputStream in = sample.getResourceAsStream("/" + name + ".class")) {
                isLeftAlone(name);
                new ClassRewriter(
                                in.readAllBytes(),
                                ClassResolver.isJdk(name) ? boot : classes,
                                new Sites(),
                                true,
                                warnings)
                        .rewrite(false);
            }
        }
    }
}
