package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import example.programs.Account;
import example.programs.Busy;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A trace says what was not looked at. */
class CoverageNotesIT {
    @TempDir
    Path folder;

    @Test
    void aMisspeltIncludeIsNamedWithTheNearestPackage() throws Exception {
        Jvm.Result result = Jvm.current(folder)
                .options("include=example.program,org.absent,burst=12.5%")
                .run(Busy.class, "10");

        assertThat(result.err().lines())
                .containsExactly(
                        "shortrace agent: include=example.program has matched no class, so nothing in it is traced;"
                                + " the nearest package is example.programs",
                        "shortrace agent: include=org.absent has matched no class, so nothing in it is traced");
        assertThat(new Trace(result.file()).notes())
                .containsEntry("unmatchedInclude", "example.program\texample.programs\norg.absent\t")
                .containsEntry("command", Busy.class.getName())
                .containsEntry("tracedClasses", "0")
                .containsEntry("untracedPackages", "example.programs")
                .containsEntry("burst", "12.5%");
    }

    @Test
    void notesLeaveATraceComplete() throws Exception {
        Trace trace = Jvm.current(folder)
                .options("include=example.programs")
                .run(Account.class)
                .trace();

        assertThat(trace.notes())
                .containsEntry("unmatchedInclude", "")
                .containsEntry("tracedClasses", "1")
                .containsEntry("burst", "100%")
                .doesNotContainKeys("droppedEvents", "methodsTooLarge");
        assertThat(trace.analyze(Algorithm.HB).totals().complete()).isTrue();
    }
}
