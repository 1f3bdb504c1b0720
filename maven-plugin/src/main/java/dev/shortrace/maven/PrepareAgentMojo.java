package dev.shortrace.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** Deletes the traces and reports of the last build, and attaches the agent to the JVMs of Surefire and Failsafe. */
@Mojo(name = "prepare-agent", defaultPhase = LifecyclePhase.PROCESS_TEST_CLASSES, threadSafe = true)
public final class PrepareAgentMojo extends ShortraceMojo {
    /** For any other plugin that starts a JVM. */
    private static final String ARG_LINE = "shortrace.argLine";

    /**
     * The packages or classes whose data is checked. The default is the packages of this module, and of the modules
     * of the same build that it depends on.
     */
    @Parameter(property = "shortrace.includes")
    private List<String> includes = new ArrayList<>();

    /** The packages or classes to leave out of those. */
    @Parameter(property = "shortrace.excludes")
    private List<String> excludes = new ArrayList<>();

    /** Checks the data of libraries too, as the agent does by itself. It has no effect beside {@code includes}. */
    @Parameter(property = "shortrace.traceLibraries", defaultValue = "false")
    private boolean traceLibraries;

    /** Further options of the agent, each as an element of its name. */
    @Parameter
    private Map<String, String> agentOptions = Map.of();

    @Override
    void run(OutputFolder output) throws IOException {
        // The goal runs twice in "mvn test verify" and in a forked lifecycle, but Surefire then skips its second run.
        if (isFirstInBuild("clear " + output.folder())) {
            output.clear();
        }
        Files.createDirectories(output.traceFolder());
        List<String> traced = includes.isEmpty() && !traceLibraries ? OwnPackages.of(classFolders()) : includes;
        Properties properties = project.getProperties();
        properties.setProperty(ARG_LINE, flag(traced, output.tracePattern(OutputFolder.ANY_JVM)));
        for (TestRunner runner : TestRunner.values()) {
            String property = runner.extraOptionsProperty();
            String flag = flag(traced, output.tracePattern(runner.id));
            if (isSetByUser(property)) {
                getLog().warn(property + " is set, so the agent is not attached to " + runner.id + ". To have both, put"
                        + " @{" + ARG_LINE + "} in its argLine.");
            } else {
                properties.setProperty(property, flag);
                project.setContextValue(property, flag);
                getLog().debug(property + " is set to " + flag);
            }
        }
        if (!traced.isEmpty()) {
            getLog().info("The tests will be recorded, with the data of " + String.join(", ", traced) + ".");
        } else if (traceLibraries) {
            getLog().info("The tests will be recorded, with the data of libraries too.");
        }
    }

    /** An {@code argLine} that refers to the property must still work. */
    @Override
    void skipped() {
        project.getProperties().putIfAbsent(ARG_LINE, "");
    }

    /** When the goal runs twice, it finds its own value. */
    private boolean isSetByUser(String property) {
        String value = project.getProperties().getProperty(property, "");
        return session.getUserProperties().containsKey(property)
                || session.getSystemProperties().containsKey(property)
                || (!value.isBlank() && !value.equals(project.getContextValue(property)));
    }

    private List<Path> classFolders() {
        List<Path> folders = new ArrayList<>();
        folders.add(Path.of(project.getBuild().getOutputDirectory()));
        folders.add(Path.of(project.getBuild().getTestOutputDirectory()));
        for (MavenProject upstream : session.getProjectDependencyGraph().getUpstreamProjects(project, true)) {
            folders.add(Path.of(upstream.getBuild().getOutputDirectory()));
        }
        return folders;
    }

    private String flag(List<String> traced, Path trace) {
        List<String> options = new ArrayList<>();
        traced.forEach(name -> options.add("include=" + name));
        excludes.forEach(name -> options.add("exclude=" + name));
        agentOptions.forEach((name, value) -> options.add(name + "=" + value));
        options.add("file=" + trace);
        return quoted("-javaagent:" + agentJar() + "=" + String.join(",", options));
    }

    /** Surefire splits its options at spaces that are outside quotes of either kind. */
    private static String quoted(String word) {
        return '"' + word.replace("\"", "\"'\"'\"") + '"';
    }
}
