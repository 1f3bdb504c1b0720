package dev.shortrace.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.agent.hooks.Caller;
import dev.shortrace.agent.hooks.Kind;
import dev.shortrace.agent.instrument.Site.Use;
import dev.shortrace.agent.instrument.Sites;
import dev.shortrace.agent.instrument.TestSites;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Suspect;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.StampedLock;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Interleavings that a real program gives only by chance. The threads here are never started. */
class TranslatorTest {
    private final Thread one = new Thread("one");
    private final Thread two = new Thread("two");
    private final Thread three = new Thread("three");
    private final Object shop = new Object();
    private final Object lock = new Object();
    private Recording ring;

    @BeforeEach
    void begin(@TempDir Path folder) throws IOException {
        ring = new Recording(folder);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSectionThatRunsUntracedCodeKeepsItsPlace(boolean untraced) throws IOException {
        ring.write(one, shop, "data");
        ring.locked(one, lock, () -> ring.add(one, untraced ? Kind.UNTRACED : Kind.VALIDATED, null));
        ring.locked(two, lock, () -> {});
        ring.read(two, shop, "data");

        assertThat(ring.races()).hasSize(untraced ? 0 : 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onlyACompareAndSetThatSucceedsReleases(boolean succeeds) throws IOException {
        ring.write(one, shop, "data");
        ring.add(one, Kind.CONDITIONAL_RELEASE, lock, Sites.NONE, 12);
        ring.add(one, succeeds ? Kind.UNTRACED : Kind.NOT_RELEASED, null);
        ring.add(two, Kind.ACQUIRE, lock, Sites.NONE, 12);
        ring.read(two, shop, "data");

        assertThat(ring.races()).hasSize(succeeds ? 0 : 1);
    }

    @Test
    void aReadOfWritesThatOverlappedFollowsThemAll() throws IOException {
        ring.write(one, shop, "data");
        ring.write(one, shop, "flag");
        ring.write(two, shop, "flag");
        ring.read(three, shop, "flag");
        ring.read(three, shop, "data");

        assertThat(ring.races()).isNotEmpty().extracting(Race::name).containsOnly("com.acme.Shop.flag");
    }

    @Test
    void aReleaseThatWasNotSeenLeavesTheTraceWellFormed() throws IOException {
        ring.add(one, Kind.LOCK, lock, ring.site("lock"), 0);
        ring.write(one, shop, "guarded");
        ring.locked(two, lock, () -> ring.write(two, shop, "guarded"));
        ring.add(one, Kind.UNLOCK, lock);
        ring.write(one, shop, "data");
        ring.write(two, shop, "data");

        assertThat(ring.races()).extracting(Race::name).containsExactly("com.acme.Shop.data");
    }

    @Test
    void nothingRacesAcrossAGap() throws IOException {
        ring.write(one, shop, "before");
        ring.trace.gap();
        ring.translator.forget();
        ring.write(two, shop, "before");
        ring.write(two, shop, "after");
        ring.write(one, shop, "after");

        assertThat(ring.races()).extracting(Race::name).containsExactly("com.acme.Shop.after");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCallThatBeganBeforeAGapMayHaveWaitedForAnotherThread(boolean returnsAfterTheGap) throws IOException {
        int site = TestSites.add(ring.sites, "serve", "", Use.PLAIN, true);
        int field = ring.sites.field("com/acme/Shop", "data", false);
        ring.add(two, Kind.CALL_OUT, new StampedLock(), site, 0);
        ring.trace.gap();
        ring.translator.forget();
        ring.add(three, Kind.READ, shop, site, ring.sites.field("com/acme/Shop", "name", false));
        ring.add(one, Kind.WRITE, shop, site, field);
        if (returnsAfterTheGap) {
            ring.add(two, Kind.CALL_RETURNED, null, 0, site);
        }
        ring.add(one, Kind.LOCK, lock, ring.site("log"), 0);
        ring.add(one, Kind.UNTRACED, null);
        ring.add(one, Kind.UNLOCK, lock);
        ring.locked(two, lock, () -> ring.add(two, Kind.UNTRACED, null));
        ring.add(two, Kind.WRITE, shop, site, field);

        assertThat(ring.findings()).hasSize(returnsAfterTheGap ? 0 : 1).allMatch(Suspect.class::isInstance);
    }

    @Test
    void aViewStandsForItsMapAndNamesIt() throws IOException {
        Map<String, String> map = new HashMap<>();
        Object view = Collections.unmodifiableMap(map).keySet();
        ring.add(one, Kind.HOLDER, view, ring.sites.field("com/acme/Shop", "names", false), 0);
        ring.add(one, Kind.CALL, view, TestSites.add(ring.sites, "count", "size", Use.QUERY, false), 0);
        ring.add(two, Kind.CALL, view, TestSites.add(ring.sites, "refused", "remove", Use.UPDATE, false), 0);
        ring.add(three, Kind.CALL, map, TestSites.add(ring.sites, "change", "remove", Use.UPDATE, false), 0);

        assertThat(ring.races()).singleElement().satisfies(race -> {
            assertThat(race.name()).isEqualTo("com.acme.Shop.names (HashMap)");
            assertThat(race.first().site()).isEqualTo("Shop.count(Shop.java:7)");
            assertThat(race.second().site()).isEqualTo("Shop.change(Shop.java:7)");
        });
    }

    @Test
    void testsThatRunAtOnceNameOnlyTheirOwnThreads() throws IOException {
        Thread child = new Thread("child");
        ring.add(one, Kind.TEST_BEGINS, String.class, ring.site("buys"), 0);
        ring.add(two, Kind.TEST_BEGINS, String.class, ring.site("sells"), 0);
        ring.add(one, Kind.FORK, child);
        ring.write(child, shop, "data");
        ring.write(three, shop, "data");

        Race race = ring.races().get(0);

        assertThat(race.first().test()).isEqualTo("java.lang.String.buys");
        assertThat(race.second().test()).isEmpty();
    }

    @Test
    void whenCallersTakeTooMuchRoomSharedObjectsKeepTheirs() throws IOException {
        String longName = "m".repeat(2000);
        for (int i = 0; i < 6000; i++) {
            ring.translator.stack(Caller.of(ring.site(longName + i), null));
            ring.write(one, new Object(), "local");
        }
        ring.translator.stack(Caller.of(ring.site("caller"), null));
        ring.write(one, shop, "data");
        ring.write(two, shop, "data");

        Race race = ring.races().get(0);

        assertThat(race.first().stack()).isEmpty();
        assertThat(race.second().stack()).isEqualTo(List.of("com.acme.Shop.caller(Shop.java:7)"));
        assertThat(ring.trace.omittedCallers()).isBetween(1000L, 2000L);
    }
}
