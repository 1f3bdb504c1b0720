package dev.shortrace.benchmarks.bugs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The benchmark must not take another finding for the filed one. */
class VerdictTest {
    private static final String SUMMARY = "{'type':'summary','events':9}";
    private static final Bug RACE = bug("race", "HashMap", "Cache.get", "Cache.get");
    private static final Bug DEADLOCK = bug("deadlock", null, "Pool.evict", "Link.close");

    @TempDir
    private Path folder;

    @Test
    void eachFrameMustBeInADifferentThreadsStack() throws IOException {
        assertThat(verdict(RACE, pair("race", "java.util.HashMap@1", "Cache.get")))
                .isEqualTo(Verdict.REPORTED);
        assertThat(verdict(RACE, pair("race", "java.util.HashMap@1", "Cache.put")))
                .isEqualTo(Verdict.SILENT);
    }

    @Test
    void aRaceOnAnotherVariableIsNotTheBug() throws IOException {
        assertThat(verdict(RACE, pair("race", "Cache.hits@1", "Cache.get"))).isEqualTo(Verdict.SILENT);
    }

    @Test
    void aSuspectIsNotReported() throws IOException {
        String waits = "','waits':[{'site':'Link.close'},{'site':'Pool.evict'}]}";

        assertThat(verdict(RACE, pair("suspect", "java.util.HashMap@1", "Cache.get")))
                .isEqualTo(Verdict.SUSPECTED);
        assertThat(verdict(DEADLOCK, "{'type':'suspect" + waits)).isEqualTo(Verdict.SUSPECTED);
        assertThat(verdict(DEADLOCK, "{'type':'deadlock" + waits)).isEqualTo(Verdict.REPORTED);
    }

    @Test
    void aRaceAtTheSitesOfADeadlockIsNotThatDeadlock() throws IOException {
        String race = "{'type':'race','first':{'site':'Link.close'},'second':{'site':'Pool.evict'}}";

        assertThat(verdict(DEADLOCK, race)).isEqualTo(Verdict.SILENT);
    }

    @Test
    void aFailedAnalysisIsNotSilence() {
        assertThatThrownBy(() -> read("{'type':'summary','events':9,'error':'cut short'}"))
                .hasMessageContaining("no summary of a trace that was analysed to its end");
    }

    @Test
    void everyBugOfTheCatalogueHasADriverAndCanBeToldFromOthers() throws IOException {
        assertThat(Bug.readAll(Path.of("src/bugs/bugs.json"))).isNotEmpty().allSatisfy(bug -> {
            assertThat(Path.of("src/bugs/java/drivers", bug.driver() + ".java")).exists();
            assertThat(bug.variable() != null || !bug.frames().isEmpty())
                    .as(bug.name())
                    .isTrue();
        });
    }

    private static Bug bug(String type, String variable, String... frames) {
        return new Bug("name", type, "", "", List.of(), "1", "2", "Driver", variable, List.of(frames));
    }

    private static String pair(String type, String variable, String caller) {
        return "{'type':'%s','variable':'%s','first':{'site':'Cache.get'},'second':{'site':'Cache.find','stack':['%s']}}"
                .formatted(type, variable, caller);
    }

    private Verdict verdict(Bug bug, String record) throws IOException {
        return Verdict.of(bug, read(record + "\n" + SUMMARY));
    }

    private List<Finding> read(String records) throws IOException {
        return Finding.readAll(Files.writeString(folder.resolve("run.jsonl"), records.replace('\'', '"')));
    }
}
