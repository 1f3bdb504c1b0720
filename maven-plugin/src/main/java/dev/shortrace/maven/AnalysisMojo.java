package dev.shortrace.maven;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** A goal that runs {@code shortrace analyze} on the traces. That has a JVM of its own, to spare Maven's heap. */
@SuppressWarnings("NullAway.Init")
abstract class AnalysisMojo extends ShortraceMojo {
    private static final int FINDINGS_STATUS = 66;

    /** The findings that are already known. The file need not exist. */
    @Parameter(property = "shortrace.baseline", defaultValue = "${project.basedir}/shortrace-baseline.jsonl")
    File baseline;

    /** Files of patterns for the findings that are accepted. */
    @Parameter(property = "shortrace.suppressions")
    private List<File> suppressions = new ArrayList<>();

    /** Further options of {@code shortrace analyze}, such as {@code --window=10M}. */
    @Parameter(property = "shortrace.analyzeOptions")
    private List<String> analyzeOptions = new ArrayList<>();

    /** Options of the JVM that analyses, such as {@code -Xmx2g}. */
    @Parameter(property = "shortrace.jvmOptions")
    private List<String> jvmOptions = new ArrayList<>();

    /** False if no test ran. Tests that ran unrecorded are a failure, since a green build would then mean nothing. */
    final boolean hasTraces(OutputFolder output) throws IOException, MojoFailureException {
        Instant start = session.getStartTime().toInstant();
        for (TestRunner runner : TestRunner.values()) {
            if (runner.ranSince(start, project)
                    && !output.hasTraceSince(start, runner.id)
                    && !output.hasTraceSince(start, OutputFolder.ANY_JVM)) {
                throw new MojoFailureException("The tests ran without the shortrace agent. Check that the goal"
                        + " prepare-agent runs before them, that " + runner.id
                        + "'s forkCount is not 0, and that neither"
                        + " its debugForkedProcess nor " + runner.extraOptionsProperty() + " is set."
                        + " -Dshortrace.skip builds without the check.");
            }
        }
        return output.hasTraces();
    }

    /** Writes every report, and returns whether there are findings of the kinds that fail a build. */
    final boolean analyze(OutputFolder output, List<String> options) throws IOException, MojoExecutionException {
        output.deleteReports();
        Process process = new ProcessBuilder(command(output, options))
                .directory(root().toFile())
                .redirectErrorStream(true)
                .start();
        try (BufferedReader messages = process.inputReader(Charset.defaultCharset())) {
            List<String> lines = messages.lines().toList();
            int status = process.waitFor();
            if (status != 0 && status != FINDINGS_STATUS) {
                throw new MojoExecutionException(
                        "shortrace analyze failed, with status " + status + ":\n" + String.join("\n", lines));
            }
            lines.forEach(this::log);
            return status == FINDINGS_STATUS;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new MojoExecutionException("The analysis was interrupted.", e);
        } finally {
            process.destroy();
        }
    }

    private void log(String line) {
        String message = line.replaceFirst("^shortrace: ", "");
        if (message.startsWith("warning: ")) {
            getLog().warn(message.substring("warning: ".length()));
        } else {
            getLog().info(message);
        }
    }

    private List<String> command(OutputFolder output, List<String> options) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmOptions);
        command.add("-cp");
        command.add(analyzerJars().stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
        command.addAll(List.of("dev.shortrace.cli.Main", "analyze", "--output=" + output.textReport()));
        OutputFolder.FORMATS.forEach(format -> command.add("--also=" + format + "=" + output.report(format)));
        command.add("--sarif-category=shortrace/" + project.getGroupId() + ":" + project.getArtifactId());
        sourceFolders().forEach(folder -> command.add("--source-path=" + fromRoot(folder)));
        suppressions.forEach(file -> command.add("--suppressions=" + file));
        command.addAll(options);
        command.addAll(analyzeOptions);
        command.addAll(List.of("--", fromRoot(output.traceFolder())));
        return command;
    }

    private List<Path> sourceFolders() {
        List<String> folders = new ArrayList<>(project.getCompileSourceRoots());
        folders.addAll(project.getTestCompileSourceRoots());
        for (MavenProject upstream : session.getProjectDependencyGraph().getUpstreamProjects(project, true)) {
            folders.addAll(upstream.getCompileSourceRoots());
        }
        return folders.stream().map(Path::of).filter(Files::isDirectory).toList();
    }

    /** Code scanning wants paths from the root of the repository, and a baseline should hold no path of one machine. */
    private Path root() {
        Path module = project.getBasedir().toPath();
        for (Path folder = module; folder != null; folder = folder.getParent()) {
            if (Files.exists(folder.resolve(".git"))) {
                return folder;
            }
        }
        Path top = session.getTopLevelProject().getBasedir().toPath();
        return module.startsWith(top) ? top : module;
    }

    private String fromRoot(Path path) {
        Path root = root();
        return path.startsWith(root) && !path.equals(root)
                ? root.relativize(path).toString()
                : path.toString();
    }
}
