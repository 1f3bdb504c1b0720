package dev.shortrace.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Works out the agent's {@code include} from the classes that a build has compiled. */
final class OwnPackages {
    private static final String SUFFIX = ".class";

    private OwnPackages() {}

    /** The outermost packages that hold classes, and the classes of the unnamed package. */
    static List<String> of(List<Path> classFolders) throws IOException {
        SortedSet<String> names = new TreeSet<>();
        for (Path folder : classFolders) {
            if (Files.isDirectory(folder)) {
                try (Stream<Path> files = Files.walk(folder)) {
                    files.map(file -> folder.relativize(file).toString().replace(File.separatorChar, '/'))
                            // A hyphen marks module-info, package-info and META-INF.
                            .filter(file -> file.endsWith(SUFFIX) && !file.contains("-"))
                            .forEach(file -> names.add(packageOrClass(file)));
                }
            }
        }
        List<String> outermost = new ArrayList<>();
        for (String name : names) {
            if (outermost.stream().noneMatch(outer -> name.startsWith(outer + ".") || name.startsWith(outer + "$"))) {
                outermost.add(name);
            }
        }
        return outermost;
    }

    private static String packageOrClass(String file) {
        int slash = file.lastIndexOf('/');
        return file.substring(0, slash < 0 ? file.length() - SUFFIX.length() : slash)
                .replace('/', '.');
    }
}
