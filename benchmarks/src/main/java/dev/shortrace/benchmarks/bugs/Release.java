package dev.shortrace.benchmarks.bugs;

import dev.shortrace.benchmarks.Measured;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.spi.ToolProvider;

/** One release of a bug's library, and the folder for its class path, compiled driver and reports. */
record Release(Bug bug, String version, Path folder) {
    private static final Duration TIME_LIMIT = Duration.ofMinutes(3);
    private static final int FINDINGS_STATUS = 66;

    static Release of(Bug bug, String version, Path work) {
        return new Release(bug, version, work.resolve(bug.name() + "-" + version));
    }

    /** Each as {@code group:artifact:version}. */
    List<String> coordinates() {
        return bug.artifacts().stream()
                .map(artifact ->
                        artifact.indexOf(':') == artifact.lastIndexOf(':') ? artifact + ":" + version : artifact)
                .toList();
    }

    /** The file in which Maven lists the jars. */
    Path jarList() {
        return folder.resolve("classpath");
    }

    void compileDriver(Path sources) throws IOException {
        if (!Files.exists(jarList())) {
            throw new IOException("release " + version + " could not be fetched");
        }
        StringWriter messages = new StringWriter();
        PrintWriter out = new PrintWriter(messages);
        int status = ToolProvider.findFirst("javac")
                .orElseThrow(() -> new IOException("the drivers need a JDK, and this Java has no compiler"))
                .run(
                        out,
                        out,
                        "-proc:none",
                        // These four are about the libraries' jars and their age, not about the driver.
                        "-Xlint:all,-path,-classfile,-deprecation,-try",
                        "-Werror",
                        "-cp",
                        Files.readString(jarList()),
                        "-sourcepath",
                        sources.toString(),
                        "-d",
                        classes().toString(),
                        sources.resolve("drivers/" + bug.driver() + ".java").toString());
        if (status != 0) {
            throw new IOException("the driver does not compile:\n" + messages);
        }
    }

    /** Runs the driver under {@code shortrace run}, with no option but those that name the report. */
    List<Finding> run(Path launcher, int number) throws IOException, InterruptedException {
        Path report = folder.resolve("run-" + number + ".jsonl");
        Files.deleteIfExists(report);
        ProcessBuilder command = new ProcessBuilder(
                launcher.toString(),
                "run",
                "--format=jsonl",
                "--output=" + report,
                "--",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classes() + File.pathSeparator + Files.readString(jarList()),
                "drivers." + bug.driver());
        Measured run = Measured.run(TIME_LIMIT, command.directory(folder.toFile()));
        Files.writeString(folder.resolve("run-" + number + ".log"), run.output());
        if (run.status() == Measured.TIMED_OUT) {
            throw new IOException("the driver did not end within " + TIME_LIMIT.toSeconds() + " s");
        }
        // A finding's status hides the program's own, so the driver says itself that it came to its end.
        if ((run.status() != 0 && run.status() != FINDINGS_STATUS)
                || !run.output().contains("Both threads have ended.")) {
            throw new IOException("the run failed, with status " + run.status() + ":\n" + run.output());
        }
        // On the buggy release, the race itself can starve a thread.
        if (version.equals(bug.fixed()) && run.output().contains("Every round of the")) {
            throw new IOException("one thread never succeeded on the fixed release:\n" + run.output());
        }
        return Finding.readAll(report);
    }

    private Path classes() {
        return folder.resolve("classes");
    }
}
