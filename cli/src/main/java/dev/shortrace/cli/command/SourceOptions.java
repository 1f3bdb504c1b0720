package dev.shortrace.cli.command;

import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** {@code --source-path}, for the commands that write reports and for the one that serves them. */
public final class SourceOptions {
    @Option(
            names = "--source-path",
            paramLabel = "DIR",
            description = "Show source lines found under this folder. Repeat it, or join folders as in a class path.")
    private List<String> paths = new ArrayList<>();

    /** The folders, each of which exists. */
    public List<Path> folders() {
        List<Path> folders = new ArrayList<>();
        for (String path : paths) {
            for (String name : path.split(File.pathSeparator, -1)) {
                Path folder = Path.of(name);
                if (name.isEmpty() || !Files.isDirectory(folder)) {
                    throw new CommandException(ExitStatus.BAD_INPUT, "--source-path: '" + name + "' is not a folder");
                }
                folders.add(folder);
            }
        }
        return folders;
    }
}
