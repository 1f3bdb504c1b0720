package dev.shortrace.benchmarks.service;

import dev.shortrace.benchmarks.Measured;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The built example service, and the JVM that runs it. */
record Shop(Path folder, Container container, Path javaHome, boolean virtualThreads) {
    /** The package of the shop's own code. */
    static final String PACKAGE = "com.example.shop";

    enum Container {
        TOMCAT,
        JETTY
    }

    static Shop build(Container container, Path javaHome, boolean virtualThreads)
            throws IOException, InterruptedException {
        Path folder = Path.of(System.getProperty("shortrace.checkout"), "examples/shop");
        Shop shop = new Shop(folder, container, javaHome, virtualThreads);
        if (virtualThreads && shop.javaVersion() < 21) {
            throw new IOException("--virtual-threads needs a --java-home with Java 21 or later");
        }
        List<String> command = new ArrayList<>(List.of("mvn", "-B", "-q", "-f", folder.toString(), "package"));
        if (container == Container.JETTY) {
            command.add("-Pjetty");
        }
        Measured build = Measured.run(Duration.ofMinutes(10), new ProcessBuilder(command));
        if (build.status() != 0) {
            throw new IOException("the shop could not be built: " + build.output());
        }
        return shop;
    }

    Path sources() {
        return folder.resolve("src/main/java");
    }

    Path requests() {
        return folder.resolve("requests.txt");
    }

    List<String> command(List<String> jvmOptions, int port) {
        List<String> command = new ArrayList<>();
        command.add(javaHome.resolve("bin/java").toString());
        command.addAll(jvmOptions);
        command.add("-jar");
        command.add(folder.resolve(container == Container.JETTY ? "target/shop-jetty.jar" : "target/shop.jar")
                .toString());
        command.add("--server.port=" + port);
        // The clients keep their connections while other processes have their turn.
        command.add("--server.tomcat.max-keep-alive-requests=-1");
        command.add("--server.tomcat.keep-alive-timeout=-1");
        command.add("--server.jetty.connection-idle-timeout=1h");
        command.add("--spring.threads.virtual.enabled=" + virtualThreads);
        return command;
    }

    String describe() throws IOException {
        return (container == Container.JETTY ? "Jetty" : "Tomcat") + " on Java " + javaVersion()
                + (virtualThreads ? " with virtual threads" : "");
    }

    private int javaVersion() throws IOException {
        Path release = javaHome.resolve("release");
        Matcher version = Pattern.compile("JAVA_VERSION=\"(\\d+)").matcher(Files.readString(release));
        if (!version.find()) {
            throw new IOException(release + " names no version of Java");
        }
        return Integer.parseInt(version.group(1));
    }
}
