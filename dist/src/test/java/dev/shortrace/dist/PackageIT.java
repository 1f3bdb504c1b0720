package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.dist.Shortrace.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked where nothing of the checkout is at hand. */
class PackageIT {
    @TempDir
    static Path folder;

    private static Path home;
    private static Path link;

    @BeforeAll
    static void unpack() throws Exception {
        home = Files.createDirectory(folder.resolve("with a space"));
        String archive = System.getProperty("shortrace.archive");
        assertThat(run("tar", "xzf", archive, "--strip-components=1", "-C", home.toString())
                        .status())
                .isZero();
        link = Files.createSymbolicLink(folder.resolve("shortrace"), home.resolve("bin/shortrace"));
    }

    private static Result run(String... command) throws Exception {
        return Shortrace.finish(new ProcessBuilder(command).directory(folder.toFile()));
    }

    @Test
    void holdsTheJarsAndTheLicence() {
        assertThat(home.resolve("shortrace-agent.jar")).isNotEmptyFile();
        assertThat(home.resolve("shortrace-job.jar")).isNotEmptyFile();
        assertThat(home.resolve("LICENSE")).content().contains("Apache License");
    }

    @Test
    void everyLinkOfTheManualLeadsToSomethingInTheArchive() throws Exception {
        assertThat(ManualLinks.of(home))
                .hasSizeGreaterThan(50)
                .allSatisfy(link -> assertThat(link.resolves()).as("%s", link).isTrue());
    }

    @Test
    void analyzesThroughALink() throws Exception {
        Files.writeString(folder.resolve("a.std"), "A|w(x)|1\nB|w(x)|2\n");

        assertThat(run("./shortrace", "analyze", "a.std").out()).startsWith("Data race on x");
    }

    @Test
    void makesItsClassArchiveAgainInAnotherFolder() throws Exception {
        Files.writeString(folder.resolve("b.std"), "A|w(x)|1\n");
        assertThat(run("./shortrace", "analyze", "b.std").status()).isZero();
        assertThat(run("cp", "-pR", home.toString(), "moved").status()).isZero();

        run("env", "JAVA_OPTS=-Xlog:class+load:file=loaded.txt", "moved/bin/shortrace", "analyze", "b.std");

        assertThat(folder.resolve("loaded.txt")).content().contains("dev.shortrace.cli.Main source: shared objects");
    }

    @Test
    void saysItsVersionAndExplainsItself() throws Exception {
        assertThat(run(link.toString(), "--version").out()).matches("shortrace \\d+\\.\\d+\\.\\d+\\s*");
        assertThat(run(link.toString(), "--help").out()).contains("analyze", "Examples:", "Exit status");
    }

    @Test
    void completesCommandsInBash() throws Exception {
        String script = "source <(./shortrace completion); COMP_LINE='shortrace an'; COMP_WORDS=(shortrace an);"
                + " COMP_CWORD=1; _complete_shortrace; echo \"${COMPREPLY[@]}\"";

        assertThat(run("bash", "-c", script).out()).isEqualToIgnoringWhitespace("analyze");
    }

    @Test
    void theManualsLibraryExampleRunsOnTheDetectorsAlone() throws Exception {
        Matcher example = Pattern.compile("(?s)```java\n(.*?)```.*?```text\n(.*?)```")
                .matcher(Files.readString(home.resolve("docs/reference/library.md")));
        assertThat(example.find()).isTrue();
        Path source = Files.writeString(folder.resolve("Example.java"), example.group(1));
        String jars = home.resolve("lib/shortrace-detectors.jar") + ":" + home.resolve("lib/fastutil-core.jar");

        Result result =
                run(Path.of(System.getProperty("java.home"), "bin/java").toString(), "-cp", jars, source.toString());

        assertThat(result.out()).isEqualTo(example.group(2));
    }
}
