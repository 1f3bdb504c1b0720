package dev.shortrace.cli.output;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.description.Place;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the source of a site under the folders of {@code --source-path}. A site comes from a trace and is never used as
 * a path: it only picks among the source files that a walk of those folders found, and the walk follows no link. Any
 * thread may call it.
 */
public final class SourcePath {
    private static final Set<String> EXTENSIONS = Set.of(
            "java", "kt", "kts", "scala", "groovy", "clj", "c", "h", "cc", "cpp", "cxx", "hh", "hpp", "go", "rs", "cs",
            "swift", "py", "rb");
    private static final int MAX_FILE_BYTES = 4 << 20;
    private static final int MAX_LINE_CHARS = 200;

    private final List<Path> roots;
    private @Nullable Map<String, List<Path>> filesByName;

    public SourcePath(List<Path> roots) {
        this.roots = List.copyOf(roots);
    }

    /** Lines of a file from {@code firstLine} on, among them the site's own {@code line}. */
    public record Excerpt(int firstLine, int line, List<String> lines) {}

    /** The site's line with {@code context} lines on either side, or null if there is no one file that it is in. */
    public @Nullable Excerpt excerpt(String site, String variable, int context) {
        Place place = roots.isEmpty() ? null : Place.of(site);
        Path file = place == null ? null : find(place, variable);
        if (place == null || file == null) {
            return null;
        }
        List<String> all = read(file);
        if (place.line() > all.size()) {
            return null;
        }
        int first = Math.max(1, place.line() - context);
        List<String> lines = new ArrayList<>();
        for (String line : all.subList(first - 1, Math.min(all.size(), place.line() + context))) {
            lines.add(PlainText.shorten(line.replace("\t", "    "), MAX_LINE_CHARS));
        }
        return new Excerpt(first, place.line(), lines);
    }

    /** The one file that fits the place. Among namesakes, the package of the racing variable decides. */
    @Nullable
    Path find(Place place, String variable) {
        List<Path> fitting = endingIn(index().getOrDefault(place.fileName(), List.of()), place.file());
        if (fitting.size() > 1) {
            fitting = endingIn(fitting, Place.packageFolder(variable.replaceFirst(" \\(.*", "")) + place.fileName());
        }
        return fitting.size() == 1 ? fitting.get(0) : null;
    }

    /** A path may also be longer in the trace than here, when it was recorded in another checkout. */
    private List<Path> endingIn(List<Path> files, String wanted) {
        String suffix = wanted.startsWith("/") ? wanted : "/" + wanted;
        List<Path> fitting = new ArrayList<>();
        for (Path file : files) {
            if (slashed(file).endsWith(suffix) || endsInPathFromRoot(suffix, file)) {
                fitting.add(file);
            }
        }
        return fitting;
    }

    private boolean endsInPathFromRoot(String wanted, Path file) {
        for (Path root : roots) {
            Path real = realPath(root);
            if (file.startsWith(real) && wanted.endsWith("/" + slashed(real.relativize(file)))) {
                return true;
            }
        }
        return false;
    }

    static String slashed(Path path) {
        return path.toString().replace(path.getFileSystem().getSeparator(), "/");
    }

    static Path realPath(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException e) {
            return path.toAbsolutePath().normalize();
        }
    }

    /** No lines if the file has gone, or if a link has taken its place or a folder's since the walk. */
    private static List<String> read(Path file) {
        if (!Files.isRegularFile(file) || !realPath(file).equals(file)) {
            return List.of();
        }
        try (InputStream in = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
            return new String(in.readNBytes(MAX_FILE_BYTES), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
        } catch (IOException e) {
            return List.of();
        }
    }

    private synchronized Map<String, List<Path>> index() {
        if (filesByName == null) {
            filesByName = new HashMap<>();
            for (Path root : roots) {
                new Walk(realPath(root), filesByName).run();
            }
        }
        return filesByName;
    }

    /** Skips hidden folders and whatever cannot be read. */
    private static final class Walk extends SimpleFileVisitor<Path> {
        private final Path root;
        private final Map<String, List<Path>> found;

        Walk(Path root, Map<String, List<Path>> found) {
            this.root = root;
            this.found = found;
        }

        void run() {
            try {
                Files.walkFileTree(root, this);
            } catch (IOException e) {
                throw new AssertionError("the visitor throws nothing", e);
            }
        }

        @Override
        public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            boolean hidden =
                    !folder.equals(root) && folder.getFileName().toString().startsWith(".");
            return hidden ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            String name = file.getFileName().toString();
            if (attributes.isRegularFile() && EXTENSIONS.contains(name.substring(name.lastIndexOf('.') + 1))) {
                List<Path> namesakes = found.computeIfAbsent(name, unused -> new ArrayList<>(1));
                if (!namesakes.contains(file)) {
                    namesakes.add(file);
                }
            }
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFileFailed(Path file, IOException e) {
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException e) {
            return FileVisitResult.CONTINUE;
        }
    }
}
