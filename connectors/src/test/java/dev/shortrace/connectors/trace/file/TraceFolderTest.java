package dev.shortrace.connectors.trace.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.trace.Traces;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceFolderTest {
    @TempDir
    private Path folder;

    @Test
    void listsTracesByContentOrNameAndLeavesOutTheHidden() throws IOException {
        byte[] trace = Traces.writes(2);
        put("z.txt", trace);
        put("deep/run", Traces.compress(trace, ".gz"));
        put("damaged.std.gz", Traces.utf8("?"));
        put("notes.txt", Traces.utf8("some notes\n"));
        put("README.md", trace);
        put(".hidden.std", trace);
        put(".git/a.std", trace);
        Files.createSymbolicLink(folder.resolve("deep/loop"), folder);

        TraceFolder listed = TraceFolder.list(folder);

        assertThat(listed.traces()).isEqualTo(paths("damaged.std.gz", "deep/run", "z.txt"));
        assertThat(listed.others()).isEqualTo(paths("README.md", "notes.txt"));
    }

    private void put(String name, byte[] content) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.write(folder.resolve(name), content);
    }

    private List<String> paths(String... names) {
        return List.of(names).stream()
                .map(name -> folder.resolve(name).toString())
                .toList();
    }
}
