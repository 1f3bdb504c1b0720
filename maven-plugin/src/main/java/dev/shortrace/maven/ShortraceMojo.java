package dev.shortrace.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** What all goals share. Maven sets the fields of a goal before it runs it. */
@SuppressWarnings("NullAway.Init")
abstract class ShortraceMojo extends AbstractMojo {
    private static final String AGENT = "shortrace-agent";

    /** Neither records nor analyses. */
    @Parameter(property = "shortrace.skip", defaultValue = "false")
    private boolean skip;

    /** The folder for the reports, and for the traces in its subfolder {@code traces}. */
    @Parameter(property = "shortrace.outputDirectory", defaultValue = "${project.build.directory}/shortrace")
    private File outputDirectory;

    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    MavenProject project;

    @Parameter(defaultValue = "${session}", readonly = true, required = true)
    MavenSession session;

    @Parameter(defaultValue = "${plugin.artifacts}", readonly = true, required = true)
    private List<Artifact> artifacts;

    @Override
    public final void execute() throws MojoExecutionException, MojoFailureException {
        if (skip) {
            getLog().info("shortrace is skipped.");
            skipped();
            return;
        }
        try {
            run(new OutputFolder(outputDirectory.toPath()));
        } catch (IOException e) {
            throw new MojoExecutionException("shortrace cannot go on: " + e, e);
        }
    }

    abstract void run(OutputFolder output) throws IOException, MojoExecutionException, MojoFailureException;

    void skipped() {}

    /** True only the first time that any goal in any module of this build asks about the step. */
    final boolean isFirstInBuild(String step) {
        PluginDescriptor plugin = (PluginDescriptor) getPluginContext().get("pluginDescriptor");
        return session.getPluginContext(plugin, session.getTopLevelProject()).put(step, true) == null;
    }

    final Path agentJar() {
        return jars(true).get(0);
    }

    final List<Path> analyzerJars() {
        return jars(false);
    }

    private List<Path> jars(boolean agent) {
        return artifacts.stream()
                .filter(artifact -> artifact.getArtifactId().equals(AGENT) == agent)
                .map(artifact -> artifact.getFile().toPath())
                .toList();
    }
}
