package dev.shortrace.agent.support;

import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Reads the agent's own class files, so that nobody has to keep a list of them. */
public final class OwnClasses {
    private static final String SUFFIX = ".class";

    private OwnClasses() {}

    /** The bytes of each class whose internal name starts with the prefix, by that name. */
    public static SortedMap<String, byte[]> read(String prefix) throws IOException {
        SortedMap<String, byte[]> classes = new TreeMap<>();
        try (ZipFile jar = new ZipFile(location().toFile())) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
                String name = entry.getName();
                if (name.startsWith(prefix) && name.endsWith(SUFFIX)) {
                    try (InputStream in = jar.getInputStream(entry)) {
                        classes.put(name.substring(0, name.length() - SUFFIX.length()), in.readAllBytes());
                    }
                }
            }
        }
        return classes;
    }

    private static Path location() throws IOException {
        try {
            return Path.of(((URLClassLoader) OwnClasses.class.getClassLoader()).getURLs()[0].toURI());
        } catch (URISyntaxException e) {
            throw new IOException("cannot find the agent's jar: " + e.getMessage(), e);
        }
    }
}
