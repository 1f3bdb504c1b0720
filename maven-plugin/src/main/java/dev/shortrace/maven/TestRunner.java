package dev.shortrace.maven;

import java.io.File;
import java.time.Instant;
import java.util.Arrays;
import org.apache.maven.project.MavenProject;

/** The plugins that start test JVMs. */
enum TestRunner {
    SUREFIRE("surefire"),
    FAILSAFE("failsafe");

    final String id;

    TestRunner(String id) {
        this.id = id;
    }

    /**
     * The property behind the runner's {@code debugForkedProcess}, whose text the runner appends to {@code argLine}.
     * The property {@code argLine} itself would not do: a value on the command line or in the runner's configuration
     * wins over it without a word.
     */
    String extraOptionsProperty() {
        return "maven." + id + ".debug";
    }

    /** Whether the runner has written the result of a test since then, in its usual folder. */
    boolean ranSince(Instant start, MavenProject project) {
        File[] results = new File(project.getBuild().getDirectory(), id + "-reports").listFiles();
        return results != null
                && Arrays.stream(results)
                        .anyMatch(file ->
                                file.getName().startsWith("TEST-") && file.lastModified() >= start.toEpochMilli());
    }
}
