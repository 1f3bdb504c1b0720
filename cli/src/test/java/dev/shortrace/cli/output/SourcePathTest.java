package dev.shortrace.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourcePathTest {
    @TempDir
    Path folder;

    private SourcePath sources;

    @BeforeEach
    void pointAtTheSourceFolder() {
        sources = new SourcePath(List.of(folder.resolve("src")));
    }

    @Test
    void givesTheLinesAroundASite() throws IOException {
        file("src/lib/cache.c", "a\r\nb\r\n\tc\r\nd");
        assertThat(sources.excerpt("/build/lib/cache.c:3:7", "x", 1))
                .isEqualTo(new SourcePath.Excerpt(2, 3, List.of("b", "    c", "d")));
        assertThat(line("cache.c:5", "x")).isNull();
        assertThat(line("cache.c:0", "x")).isNull();
    }

    @Test
    void tellsNamesakesApartOrShowsNeither() throws IOException {
        file("src/main/com/one/A.java", "one");
        file("src/main/com/two/A.java", "two");
        assertThat(line("com.one.A.f(A.java:1)", "com.two.A.x@1")).isEqualTo("one");
        assertThat(line("A.f(A.java:1)", "com.two.A.x@1")).isEqualTo("two");
        assertThat(line("A.f(A.java:1)", "x")).isNull();
        assertThat(line("com.three.A.f(A.java:1)", "x")).isNull();
    }

    @Test
    void neverLeavesTheSourcePath() throws IOException {
        Path outside = file("other/Private.java", "private");
        file("src/passwords.txt", "private");
        file("src/.git/Hidden.java", "private");
        Files.createSymbolicLink(folder.resolve("src/Link.java"), outside);
        Files.createSymbolicLink(folder.resolve("src/linked"), outside.getParent());
        for (String path : List.of(
                "../other/Private.java",
                outside.toString(),
                "Link.java",
                "linked/Private.java",
                "passwords.txt",
                "Hidden.java")) {
            assertThat(line(path + ":1", "x")).as(path).isNull();
            assertThat(line("A.f(" + path + ":1)", "x")).as(path).isNull();
        }
    }

    @Test
    void doesNotFollowALinkMadeLater() throws IOException {
        Path source = file("src/A.java", "public");
        assertThat(line("A.java:1", "x")).isEqualTo("public");
        Files.delete(source);
        Files.createSymbolicLink(source, file("other/A.java", "private"));
        assertThat(line("A.java:1", "x")).isNull();
    }

    private String line(String site, String variable) {
        SourcePath.Excerpt excerpt = sources.excerpt(site, variable, 0);
        return excerpt == null ? null : excerpt.lines().get(0);
    }

    private Path file(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }
}
