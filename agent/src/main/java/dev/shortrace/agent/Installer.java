package dev.shortrace.agent;

import dev.shortrace.agent.jdk.Unsafe;
import dev.shortrace.agent.support.Log;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Defines the hooks in {@code java.base} and starts the agent. It must not refer to the hooks itself. */
public final class Installer {
    private static final List<String> HOOKS = List.of(
            "Kind JvmLayout Ring$Reader Ring Threads GcWatch RepeatFilter$Held RepeatFilter OptimisticReaders Events ThreadStart ModCounts Data Locks Order WarmUp"
                    .split(" "));

    /** The exit status for bad options, as the commands have it. */
    private static final int BAD_USAGE = 2;

    private Installer() {}

    public static void install(String text, Instrumentation instrumentation) throws ClassNotFoundException {
        try {
            Options options = Options.parse(text);
            defineHooks(instrumentation);
            new Session(options, instrumentation).begin();
        } catch (Options.BadOptionException | IOException e) {
            Log.warn(String.valueOf(e.getMessage()));
            Runtime.getRuntime().halt(BAD_USAGE);
        }
    }

    private static void defineHooks(Instrumentation instrumentation) throws IOException, ClassNotFoundException {
        Set<Module> agent = Set.of(Installer.class.getModule());
        Map<String, Set<Module>> exports = Map.of("jdk.internal.misc", agent);
        Map<String, Set<Module>> opens = Map.of("sun.nio.ch", agent);
        instrumentation.redefineModule(Object.class.getModule(), Set.of(), exports, opens, Set.of(), Map.of());
        for (String hook : HOOKS) {
            try (InputStream in = Installer.class.getResourceAsStream("/java/lang/Shortrace" + hook + ".class")) {
                byte[] code = Objects.requireNonNull(in, hook).readAllBytes();
                Unsafe.getUnsafe().defineClass("java.lang.Shortrace" + hook, code, 0, code.length, null, null);
            }
        }
        for (String hook : HOOKS) {
            Class.forName("java.lang.Shortrace" + hook, true, null);
        }
    }
}
