package dev.shortrace.maven;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Adds the findings of the last recorded tests to the baseline, so that they no longer fail the build. */
@Mojo(name = "baseline", threadSafe = true)
public final class BaselineMojo extends AnalysisMojo {
    /** Starts the baseline afresh, which drops the findings that are fixed, and those that this run did not show. */
    @Parameter(property = "shortrace.replace", defaultValue = "false")
    private boolean replace;

    @Override
    void run(OutputFolder output) throws IOException, MojoExecutionException, MojoFailureException {
        if (!hasTraces(output)) {
            if (!project.getPackaging().equals("pom")) {
                getLog().warn("No test was recorded, so the baseline is unchanged. Try: mvn test shortrace:baseline");
            }
            return;
        }
        // Modules may share one baseline, and may be built at the same time.
        synchronized (BaselineMojo.class) {
            update(baseline.toPath().normalize(), output);
        }
    }

    private void update(Path file, OutputFolder output) throws IOException, MojoExecutionException {
        boolean afresh = replace && isFirstInBuild("replace " + file);
        boolean extend = Files.exists(file) && !afresh;
        String everyKind = "--fail-on=races,suspects,deadlocks";
        if (analyze(output, extend ? List.of(everyKind, "--baseline=" + file) : List.of(everyKind))) {
            write(file, extend, output.report("jsonl"));
            getLog().info("The findings are now in " + file + ". Commit that file.");
        } else if (afresh && Files.deleteIfExists(file)) {
            getLog().info("There are no findings, so " + file + " is deleted.");
        } else {
            getLog().info("There are no findings to add to the baseline.");
        }
    }

    /** The old baseline stays whole until the new one is. */
    private static void write(Path file, boolean extend, Path report) throws IOException {
        Path draft = Files.createDirectories(file.getParent()).resolve(file.getFileName() + ".tmp");
        try (OutputStream out = Files.newOutputStream(draft)) {
            if (extend) {
                out.write((textOf(file).stripTrailing() + "\n").getBytes(StandardCharsets.UTF_8));
            }
            Files.copy(report, out);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Windows PowerShell saves a file in UTF-16, with a byte-order mark. */
    private static String textOf(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        boolean wide = bytes.length > 0 && (bytes[0] == (byte) 0xFF || bytes[0] == (byte) 0xFE);
        return Files.readString(file, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    }
}
