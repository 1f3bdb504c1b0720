package dev.shortrace.maven;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/**
 * A user's project, which a real Maven builds. Its local repository is a private one that holds the plugin, and the
 * only repository that it fetches from is the local one of the build that runs this test.
 */
record Project(Path folder) {
    static final Path REPOSITORY = Path.of(System.getProperty("test.repository"));

    /** A local repository need not have checksums, and the mirror takes its policy from what it mirrors. */
    private static final String SETTINGS = """
            <settings>
              <mirrors><mirror><id>outer</id><mirrorOf>*</mirrorOf><url>%1$s</url></mirror></mirrors>
              <activeProfiles><activeProfile>outer</activeProfile></activeProfiles>
              <profiles><profile>
                <id>outer</id>
                <repositories><repository>
                  <id>central</id><url>%1$s</url><releases><checksumPolicy>ignore</checksumPolicy></releases>
                </repository></repositories>
                <pluginRepositories><pluginRepository>
                  <id>central</id><url>%1$s</url><releases><checksumPolicy>ignore</checksumPolicy></releases>
                </pluginRepository></pluginRepositories>
              </profile></profiles>
            </settings>
            """;

    record Build(int status, String log) {
        Build passes() {
            assertThat(status).as(log).isZero();
            return this;
        }

        Build fails() {
            assertThat(status).as(log).isOne();
            return this;
        }
    }

    /** Writes a pom with the manual's block, followed by other plugins. */
    Project pom(String elements, String plugins) throws IOException {
        return write("pom.xml", """
                <project>
                  <modelVersion>4.0.0</modelVersion>
                  <groupId>com.acme</groupId>
                  <artifactId>%s</artifactId>
                  <version>1</version>
                  %s
                  <dependencies>
                    <dependency>
                      <groupId>org.junit.jupiter</groupId>
                      <artifactId>junit-jupiter</artifactId>
                      <version>%s</version>
                      <scope>test</scope>
                    </dependency>
                  </dependencies>
                  <build>
                    <pluginManagement>
                      <plugins>
                        <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
                        <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
                        <plugin><artifactId>maven-surefire-plugin</artifactId><version>3.5.4</version></plugin>
                        <plugin><artifactId>maven-failsafe-plugin</artifactId><version>3.5.4</version></plugin>
                        <plugin><artifactId>maven-jar-plugin</artifactId><version>3.4.2</version></plugin>
                      </plugins>
                    </pluginManagement>
                    <plugins>%s%s</plugins>
                  </build>
                </project>
                """.formatted(
                        folder.getFileName().toString().replaceAll("\\W", "-"),
                        elements,
                        Test.class.getPackage().getImplementationVersion(),
                        manualsBlock(),
                        plugins));
    }

    private static String manualsBlock() throws IOException {
        String guide = Files.readString(Path.of("../docs/guides/test-suite.md"));
        return guide.substring(guide.indexOf("<plugin>"), guide.indexOf("</plugin>") + "</plugin>".length());
    }

    Project module(String name) {
        return new Project(folder.resolve(name));
    }

    Project write(String file, String text) throws IOException {
        Files.createDirectories(folder.resolve(file).getParent());
        Files.writeString(folder.resolve(file), text);
        return this;
    }

    String read(String file) throws IOException {
        return Files.readString(folder.resolve(file));
    }

    Project edit(String file, String from, String to) throws IOException {
        assertThat(read(file)).contains(from);
        return write(file, read(file).replace(from, to));
    }

    Build mvn(String... arguments) throws IOException, InterruptedException {
        write(
                "settings.xml",
                SETTINGS.formatted(Path.of(System.getProperty("test.mirror")).toUri()));
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                "--batch-mode",
                "--no-transfer-progress",
                "--settings=settings.xml",
                "--global-settings=settings.xml",
                "-Dmaven.repo.local=" + REPOSITORY,
                "-Dmaven.compiler.release=17"));
        command.addAll(List.of(arguments));
        Path log = folder.resolve("build.log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
        Process maven = builder.start();
        try {
            assertThat(maven.waitFor(10, TimeUnit.MINUTES)).as("the build ends").isTrue();
            return new Build(maven.exitValue(), Files.readString(log));
        } finally {
            maven.descendants().forEach(ProcessHandle::destroyForcibly);
            maven.destroyForcibly();
        }
    }
}
