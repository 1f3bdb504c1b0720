package dev.shortrace.agent;

import java.lang.instrument.Instrumentation;
import java.net.URL;
import java.net.URLClassLoader;
import org.jspecify.annotations.Nullable;

/** The entry point, and the only class of the agent that the program's class loader loads. */
public final class Premain {
    private static final String STARTED = "shortrace.agent.started";

    private Premain() {}

    public static void premain(@Nullable String options, Instrumentation instrumentation)
            throws ReflectiveOperationException {
        if (System.setProperty(STARTED, "true") != null) {
            System.err.println("shortrace agent: given twice, so the second -javaagent is ignored");
            return;
        }
        URL jar = Premain.class.getProtectionDomain().getCodeSource().getLocation();
        ClassLoader loader = new URLClassLoader("shortrace", new URL[] {jar}, ClassLoader.getPlatformClassLoader());
        loader.loadClass(Premain.class.getPackageName() + ".Installer")
                .getMethod("install", String.class, Instrumentation.class)
                .invoke(null, options == null ? "" : options, instrumentation);
    }
}
