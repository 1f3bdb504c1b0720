package dev.shortrace.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Analyses the traces of the tests, writes the reports, and fails the build on findings that are not in the baseline. */
@Mojo(name = "check", defaultPhase = LifecyclePhase.VERIFY, threadSafe = true)
public final class CheckMojo extends AnalysisMojo {
    private static final int LOGGED_LINES = 300;

    /** The kinds of finding that fail the build: {@code races}, {@code suspects} and {@code deadlocks}. */
    @Parameter(property = "shortrace.failOn", defaultValue = "races")
    private List<String> failOn = new ArrayList<>();

    /** With false, those findings are only printed. */
    @Parameter(property = "shortrace.failBuild", defaultValue = "true")
    private boolean failBuild;

    @Override
    void run(OutputFolder output) throws IOException, MojoExecutionException, MojoFailureException {
        if (!hasTraces(output)) {
            getLog().info("No test was recorded, so there is nothing to check.");
            return;
        }
        List<String> options = new ArrayList<>();
        failOn.forEach(kind -> options.add("--fail-on=" + kind));
        if (baseline.exists()) {
            options.add("--baseline=" + baseline);
        }
        if (!analyze(output, options)) {
            getLog().info("The report is " + output.report("html"));
            return;
        }
        logReport(output);
        String message = "shortrace has new findings, which are printed above and drawn in " + output.report("html")
                + ". Fix them, or accept them with: mvn shortrace:baseline";
        if (failBuild) {
            throw new MojoFailureException(message);
        }
        getLog().warn(message);
    }

    private void logReport(OutputFolder output) throws IOException {
        try (Stream<String> text = Files.lines(output.textReport())) {
            List<String> lines = text.limit(LOGGED_LINES + 1).toList();
            lines.stream().limit(LOGGED_LINES).forEach(getLog()::warn);
            if (lines.size() > LOGGED_LINES) {
                getLog().warn("The rest is in " + output.textReport());
            }
        }
    }
}
