package dev.shortrace.agent;

import dev.shortrace.agent.jdk.Unsafe;
import dev.shortrace.agent.support.Log;
import dev.shortrace.agent.support.OwnClasses;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassReader;

/** Defines the hooks in {@code java.base} and starts the agent. It must not refer to the hooks itself. */
public final class Installer {
    /** What the build makes of the name of the package {@code hooks}. */
    private static final String HOOKS = "java/lang/Shortrace";

    /** The exit status for bad options, as the commands have it. */
    private static final int BAD_USAGE = 2;

    private Installer() {}

    public static void install(String text, Instrumentation instrumentation) throws ClassNotFoundException {
        try {
            Options options = Options.parse(text);
            if (!options.buildTools() && BuildTools.isOne(System.getProperty("sun.java.command", ""))) {
                return;
            }
            defineHooks(instrumentation, options.share() == 1 && options.allSync());
            new Session(options, instrumentation).begin();
        } catch (Options.BadOptionException | IOException e) {
            Log.warn(String.valueOf(e.getMessage()));
            Runtime.getRuntime().halt(BAD_USAGE);
        }
    }

    private static void defineHooks(Instrumentation instrumentation, boolean outOfLine)
            throws IOException, ClassNotFoundException {
        Set<Module> agent = Set.of(Installer.class.getModule());
        Map<String, Set<Module>> exports = Map.of("jdk.internal.misc", agent);
        Map<String, Set<Module>> opens = Map.of("sun.nio.ch", agent);
        instrumentation.redefineModule(Object.class.getModule(), Set.of(), exports, opens, Set.of(), Map.of());
        Map<String, byte[]> hooks = OwnClasses.read(HOOKS);
        if (outOfLine) {
            HookInlining.moveOutOfLine(hooks);
        }
        List<String> names = List.copyOf(hooks.keySet());
        for (String name : names) {
            define(name, hooks);
        }
        for (String name : names) {
            Class.forName(name.replace('/', '.'), true, null);
        }
    }

    /** Defines the class if it is among those that are left, and its supertypes before it. */
    private static void define(String name, Map<String, byte[]> left) {
        byte[] code = left.remove(name);
        if (code != null) {
            ClassReader reader = new ClassReader(code);
            define(reader.getSuperName(), left);
            for (String supertype : reader.getInterfaces()) {
                define(supertype, left);
            }
            Unsafe.getUnsafe().defineClass(name.replace('/', '.'), code, 0, code.length, null, null);
        }
    }
}
