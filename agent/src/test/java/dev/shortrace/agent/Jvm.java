package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Runs a program of the tests in a real JVM under the packaged agent. */
final class Jvm {
    private static final String AGENT = "-javaagent:" + System.getProperty("shortrace.agent");

    private final Path home;
    private final Path folder;
    private final List<String> before = new ArrayList<>(List.of("-XX:TieredStopAtLevel=1"));
    private final List<String> after = new ArrayList<>();
    private String options = "";
    private Predicate<Trace> endOfInput = trace -> true;
    private String classPath = locationOf(Jvm.class).toString();

    record Result(int status, String out, String err, Path file) {
        /** The trace of a run that ended well and of which the agent had nothing to say. */
        Trace trace() {
            assertThat(err).isEmpty();
            assertThat(status).isZero();
            return new Trace(file);
        }
    }

    private Jvm(Path home, Path folder) {
        this.home = home;
        this.folder = folder;
    }

    static Jvm current(Path folder) {
        return new Jvm(Path.of(System.getProperty("java.home")), folder);
    }

    /** Looks in {@code JAVA_HOME_25_X64} and the like, then beside the running JDK. Skips the test if there is none. */
    static Jvm version(int version, Path folder) throws IOException {
        Path running = Path.of(System.getProperty("java.home"));
        Stream<Path> named = System.getenv().entrySet().stream()
                .filter(variable -> variable.getKey().matches("JAVA.*HOME.*"))
                .map(variable -> Path.of(variable.getValue()));
        try (Stream<Path> siblings = Files.list(running.getParent())) {
            Optional<Path> home = Stream.of(Stream.of(running), named, siblings.sorted())
                    .flatMap(paths -> paths)
                    .filter(path -> isVersion(path, version))
                    .findFirst();
            assumeTrue(home.isPresent(), "Skipped: no Java " + version + "; set JAVA_HOME_" + version + " to one");
            return new Jvm(home.get(), folder);
        }
    }

    static Path locationOf(Class<?> type) {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().getPath());
    }

    /** One of the jars that the build fetches for these JVMs alone, by its name without a version. */
    static Path testJar(String name) {
        return Path.of(System.getProperty("shortrace.testJars"), name + ".jar");
    }

    /** Compiles a program against the class path so far, for what the build's own compiler cannot or will not. */
    Jvm compile(String className, String source) throws IOException {
        Path file = Files.writeString(folder.resolve(className + ".java"), source);
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        String[] arguments = {"-proc:none", "--release", "17", "-cp", classPath, file.toString()};
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, messages, arguments))
                .as("%s", messages)
                .isZero();
        return classPath(folder);
    }

    Jvm options(String agentOptions) {
        options = "," + agentOptions;
        return this;
    }

    /** Adds flags before the agent's. */
    Jvm flags(String... flags) {
        before.addAll(List.of(flags));
        return this;
    }

    Jvm flagsAfterAgent(String... flags) {
        after.addAll(List.of(flags));
        return this;
    }

    /** Keeps the program's standard input open until what it has written of its trace meets the condition. */
    Jvm inputUntil(Predicate<Trace> condition) {
        endOfInput = condition;
        return this;
    }

    Jvm classPath(Path more) {
        classPath += File.pathSeparator + more;
        return this;
    }

    Result run(Class<?> main, String... args) throws IOException, InterruptedException {
        return run(main.getName(), args);
    }

    Result run(String main, String... args) throws IOException, InterruptedException {
        Path trace = Files.createTempFile(folder, "trace", ".srb");
        String destination = options.contains("bootstrap-servers") ? "" : ",file=" + trace;
        return run(List.of(AGENT + "=exclude=example.untraced" + destination + options), trace, main, args);
    }

    Result runWithoutAgent(Class<?> main) throws IOException, InterruptedException {
        return run(List.of(), folder, main.getName());
    }

    private Result run(List<String> agent, Path trace, String main, String... args)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(home.resolve("bin/java").toString()));
        Stream.of(before, agent, after, List.of("-cp", classPath, main), List.of(args))
                .forEach(command::addAll);
        Path out = Files.createTempFile(folder, "out", ".txt");
        Path err = Files.createTempFile(folder, "err", ".txt");
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().remove("JAVA_TOOL_OPTIONS");
        Process process =
                builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        try {
            long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
            while (!endOfInput.test(new Trace(trace)) && !process.waitFor(250, TimeUnit.MILLISECONDS)) {
                assertThat(deadline - System.nanoTime())
                        .as("the trace of %s meets the condition", command)
                        .isPositive();
            }
            process.getOutputStream().close();
            assertThat(process.waitFor(3, TimeUnit.MINUTES))
                    .as("%s ends", command)
                    .isTrue();
        } finally {
            process.destroyForcibly();
        }
        return new Result(process.exitValue(), Files.readString(out), Files.readString(err), trace);
    }

    private static boolean isVersion(Path home, int version) {
        try {
            return Files.readString(home.resolve("release")).matches("(?s).*JAVA_VERSION=\"" + version + "[.\"].*");
        } catch (IOException notAJdk) {
            return false;
        }
    }
}
