package dev.shortrace.agent.instrument;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the class files that one loader sees. Any thread. */
final class ClassFiles {
    private static final Map<String, Module> JDK_PACKAGES = jdkPackages();

    private final WeakReference<ClassLoader> loader;

    ClassFiles(ClassLoader loader) {
        this.loader = new WeakReference<>(loader);
    }

    static boolean isJdk(String name) {
        return JDK_PACKAGES.containsKey(packageOf(name));
    }

    static String packageOf(String name) {
        return name.substring(0, Math.max(0, name.lastIndexOf('/')));
    }

    @Nullable
    URL locate(String name) {
        ClassLoader source = loader.get();
        return source == null ? null : source.getResource(name + ".class");
    }

    /** The class file, or null if there is none. */
    byte @Nullable [] read(String name) throws IOException {
        try (InputStream in = open(name)) {
            return in == null ? null : in.readAllBytes();
        }
    }

    private @Nullable InputStream open(String name) throws IOException {
        String file = name + ".class";
        Module module = JDK_PACKAGES.get(packageOf(name));
        if (module != null) {
            return module.getResourceAsStream(file);
        }
        ClassLoader source = loader.get();
        return source == null ? null : source.getResourceAsStream(file);
    }

    private static Map<String, Module> jdkPackages() {
        Map<String, Module> packages = new HashMap<>();
        for (Module module : ModuleLayer.boot().modules()) {
            if (module.getName().startsWith("java.") || module.getName().startsWith("jdk.")) {
                for (String name : module.getPackages()) {
                    packages.put(name.replace('.', '/'), module);
                }
            }
        }
        return packages;
    }
}
