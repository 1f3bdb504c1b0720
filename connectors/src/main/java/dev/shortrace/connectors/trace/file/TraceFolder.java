package dev.shortrace.connectors.trace.file;

import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * The files in a folder and below it, by name. A file is a trace if its content or its name says so; the name counts
 * so that a damaged trace gives an error and is not passed over. Hidden files and folders are left out.
 */
public record TraceFolder(List<String> traces, List<String> others) {
    public static TraceFolder list(Path folder) throws IOException {
        TraceFolder found = new TraceFolder(new ArrayList<>(), new ArrayList<>());
        Files.walkFileTree(folder, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) {
                return !inner.equals(folder) && isHidden(inner)
                        ? FileVisitResult.SKIP_SUBTREE
                        : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (!isHidden(file)) {
                    boolean trace = !attributes.isOther() && isTrace(file.toString());
                    (trace ? found.traces : found.others).add(file.toString());
                }
                return FileVisitResult.CONTINUE;
            }

            /** What cannot be looked at may be a trace, and opening it will say what is wrong. */
            @Override
            public FileVisitResult visitFileFailed(Path file, IOException failure) {
                if (!isHidden(file) && !(failure instanceof FileSystemLoopException)) {
                    found.traces.add(file.toString());
                }
                return FileVisitResult.CONTINUE;
            }
        });
        Collections.sort(found.traces);
        Collections.sort(found.others);
        return found;
    }

    private static boolean isHidden(Path path) {
        return String.valueOf(path.getFileName()).startsWith(".");
    }

    private static boolean isTrace(String path) {
        if (TraceFormat.ofName(path) != null) {
            return true;
        }
        if (path.endsWith(".md")) {
            // Notes about traces often quote some of their lines.
            return false;
        }
        try (Content content = new Content(TraceInput.openFile(path), null)) {
            return content.isTrace();
        } catch (IOException reportedWhenOpened) {
            return true;
        }
    }
}
