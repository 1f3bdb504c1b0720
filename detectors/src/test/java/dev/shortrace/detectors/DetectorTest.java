package dev.shortrace.detectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The library as its users see it. */
class DetectorTest {
    private final List<Race> races = new ArrayList<>();
    private final Detector detector = new Detector(Settings.DEFAULT, races::add);

    @Test
    void aRaceNamesBothAccessesInFull() {
        detector.accept("main", Op.FORK, "worker", "Main.java:5");
        detector.accept("worker", Op.ACQUIRE, "mutex", "Cache.java:40");
        detector.accept("worker", Op.WRITE, "größe", "Cache.java:41\nWorker.java:9");
        detector.accept("pool", Op.ORIGIN, "", "Pool.java:7");
        detector.accept("pool", Op.READ, "größe", "Stats.java:3");

        Race race = races.get(0);
        List<Section> held = List.of(new Section("worker", "mutex", "Cache.java:40", 1, -1));
        assertThat(race.variable()).isEqualTo("größe");
        assertThat(race.span()).isEqualTo(3);
        assertThat(race.first())
                .isEqualTo(new Access(
                        2, "worker", Op.WRITE, "Cache.java:41", List.of("Worker.java:9"), "Main.java:5", held));
        assertThat(race.second())
                .isEqualTo(new Access(4, "pool", Op.READ, "Stats.java:3", List.of(), "Pool.java:7", List.of()));
        assertThat(detector.summary().spans()).containsExactly(0L, 1L);
    }

    @Test
    void aFingerprintDependsOnTheTwoSitesAloneAndNeverChanges() {
        assertThat(fingerprint("x", "A.java:1", "B.java:2"))
                .isEqualTo("cc4bccbfe83eded8")
                .isEqualTo(fingerprint("y", "B.java:2\ncaller", "A.java:1"))
                .isNotEqualTo(fingerprint("x", "A.java:1", "B.java:3"));
    }

    @Test
    void withoutSitesEachVariableIsARaceOfItsOwn() {
        assertThat(fingerprint("x", "", "")).isNotEqualTo(fingerprint("y", "", ""));
    }

    private static String fingerprint(String variable, String firstSite, String secondSite) {
        List<Race> found = new ArrayList<>();
        Detector fresh = new Detector(Settings.DEFAULT, found::add);
        fresh.accept("A", Op.WRITE, variable, firstSite);
        fresh.accept("B", Op.WRITE, variable, secondSite);
        return found.get(0).fingerprint();
    }

    @Test
    void aRestoredDetectorGoesOnAndReadsNoFurtherThanItsState() throws IOException {
        detector.accept("A", Op.WRITE, "x", "1");
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        detector.save(out);
        out.write(42);
        ByteArrayInputStream in = new ByteArrayInputStream(out.toByteArray());

        Detector.restore(Settings.DEFAULT, in, races::add).accept("B", Op.READ, "x", "2");

        assertThat(races).singleElement().matches(race -> race.span() == 2);
        assertThat(in.read()).isEqualTo(42);
    }

    @Test
    void gapsWithNoEventBetweenThemCountOnce() {
        detector.accept("A", Op.WRITE, "x", "1");
        detector.gap(0);
        detector.gap(10);
        detector.accept("B", Op.WRITE, "x", "2");
        detector.accept("A", Op.WRITE, "x", "1");

        assertThat(races).singleElement().matches(race -> race.first().index() == 11);
        assertThat(detector.summary().gaps()).isEqualTo(1);
        assertThat(detector.summary().events()).isEqualTo(3);
    }

    @Test
    void deadlocksReachOnlyAListenerThatAsksForThem() {
        List<Finding> findings = new ArrayList<>();
        for (Detector each : List.of(detector, Detector.withAllFindings(Settings.DEFAULT, findings::add))) {
            each.accept("A", Op.ACQUIRE, "a", "1");
            each.accept("B", Op.ACQUIRE, "b", "2");
            each.accept("A", Op.REQUEST, "b", "3");
            each.accept("B", Op.REQUEST, "a", "4");
            each.finish();
        }

        assertThat(races).isEmpty();
        assertThat(findings).singleElement().isInstanceOf(Deadlock.class).matches(Finding::proved);
    }

    @Test
    void senselessArgumentsAreRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> Settings.DEFAULT.withWindow(1));
        assertThatIllegalArgumentException().isThrownBy(() -> Settings.DEFAULT.withMaxState(100));
        assertThatIllegalArgumentException().isThrownBy(() -> detector.gap(-1));
    }
}
