package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Race;
import example.programs.BusyLibrary;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is still found, and what is not, once the busy lines of a library are sampled. */
class SamplingIT {
    private static final String CLOSED = "example.sampled.Store.closed";
    private static final String SETTINGS = "example.sampled.Store.settings (HashMap)";
    private static final String TOTAL = "example.sampled.Store.total";
    private static final String CACHED = "example.sampled.Store.cached";
    private static final String OWN = "example.programs.BusyLibrary.ownCount";

    @TempDir
    Path folder;

    @Test
    void rareWritesAndOwnCodeStillRaceAndHandOversDoNot() throws Exception {
        Trace trace = run("libraries");

        assertThat(races(trace)).contains(CLOSED, SETTINGS, OWN).isSubsetOf(CLOSED, SETTINGS, OWN, TOTAL, CACHED);
        assertThat(Integer.parseInt(trace.notes().get("sampledSites"))).isBetween(5, 12);
    }

    @Test
    void withoutSamplingASingleRaceBetweenBusyLinesIsFoundToo() throws Exception {
        Trace trace = run("none");

        assertThat(races(trace)).containsExactlyInAnyOrder(CLOSED, SETTINGS, OWN, TOTAL, CACHED);
        assertThat(trace.notes()).doesNotContainKey("sampledSites");
    }

    private Trace run(String sample) throws Exception {
        return Jvm.current(folder)
                .options("own=example.programs,sample=" + sample)
                .run(BusyLibrary.class)
                .trace();
    }

    private static List<String> races(Trace trace) throws Exception {
        return trace.races(Algorithm.SYNCP).stream().map(Race::name).distinct().toList();
    }
}
