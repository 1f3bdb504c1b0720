package dev.shortrace.benchmarks.bugs;

import dev.shortrace.benchmarks.Measured;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Has Maven fetch releases, with the user's own settings. Each release is a module of one throwaway build. */
final class Downloads {
    private static final Duration TIME_LIMIT = Duration.ofMinutes(20);

    private Downloads() {}

    /** Leaves each release's {@link Release#jarList()}, unless an earlier call has for the same coordinates. */
    static void resolve(List<Release> releases, Path work) throws IOException, InterruptedException {
        StringBuilder modules = new StringBuilder();
        for (Release release : releases) {
            String name = work.relativize(release.folder()).toString();
            Path file = Files.createDirectories(release.folder()).resolve("pom.xml");
            String pom = pom(name, "<dependencies>\n" + dependencies(release) + "</dependencies>");
            if (!Files.exists(release.jarList()) || !Files.readString(file).equals(pom)) {
                Files.deleteIfExists(release.jarList());
                Files.writeString(file, pom);
                modules.append("<module>").append(name).append("</module>\n");
            }
        }
        if (modules.isEmpty()) {
            return;
        }
        Files.writeString(work.resolve("pom.xml"), pom("releases", "<modules>\n" + modules + "</modules>"));
        ProcessBuilder maven = new ProcessBuilder(
                "mvn",
                "--batch-mode",
                "--quiet",
                "--fail-at-end",
                "org.apache.maven.plugins:maven-dependency-plugin:3.9.0:build-classpath",
                "-Dmdep.outputFile=classpath");
        Measured run = Measured.run(TIME_LIMIT, maven.directory(work.toFile()));
        if (run.status() != 0) {
            System.err.println("Maven could not fetch every release:\n" + run.output());
        }
    }

    private static String dependencies(Release release) {
        StringBuilder xml = new StringBuilder();
        for (String coordinates : release.coordinates()) {
            xml.append(
                    "<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version></dependency>%n"
                            .formatted((Object[]) coordinates.split(":", -1)));
        }
        return xml.toString();
    }

    private static String pom(String name, String body) {
        return """
                <project>
                <modelVersion>4.0.0</modelVersion>
                <groupId>dev.shortrace.bugs</groupId>
                <artifactId>%s</artifactId>
                <version>1</version>
                <packaging>pom</packaging>
                %s
                </project>
                """.formatted(name, body);
    }
}
