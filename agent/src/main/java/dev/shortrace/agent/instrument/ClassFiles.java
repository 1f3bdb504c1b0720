package dev.shortrace.agent.instrument;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads the class files that one loader sees. A loader searches the JDK and all its jars for each, so a class is first
 * looked for beside another of its package. Any thread.
 */
final class ClassFiles {
    private static final Map<String, Module> JDK_PACKAGES = jdkPackages();

    private final WeakReference<ClassLoader> loader;

    /** Where each package is, or empty if only the loader can tell. As a URL, it might keep the loader alive. */
    private final Map<String, String> folders = new ConcurrentHashMap<>();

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
        String folder = packageOf(name);
        Module module = JDK_PACKAGES.get(folder);
        if (module != null) {
            return module.getResourceAsStream(file);
        }
        String place = folders.get(folder);
        if (place != null && !place.isEmpty()) {
            try {
                return new URL(place + file).openStream();
            } catch (IOException | RuntimeException notThere) {
                // The package is split over several jars, or the loader has a URL handler of its own.
            }
        }
        ClassLoader source = loader.get();
        InputStream in = source == null ? null : source.getResourceAsStream(file);
        if (in != null && place == null) {
            folders.put(folder, jarOf(String.valueOf(locate(name)), file));
        }
        return in;
    }

    /** The start that the URLs of a jar's entries share, or empty if this one is not in a jar's root. */
    private static String jarOf(String url, String file) {
        return url.startsWith("jar:") && url.endsWith("!/" + file)
                ? url.substring(0, url.length() - file.length())
                : "";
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
