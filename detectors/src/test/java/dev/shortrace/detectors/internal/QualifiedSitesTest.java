package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import dev.shortrace.detectors.Suppressions;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sites of the agent give packages, holders and tests, which name findings and tell them apart. */
class QualifiedSitesTest {
    private static final String PUT = "Util.put(Util.java:5)\n@in com.acme\n@holder com.acme.Shop.names\n"
            + "@test com.acme.ShopTest.buys\ncom.acme.Shop.buy(Shop.java:12)";
    private static final String MAP = "java.util.HashMap@17";

    private static List<Event> race(String variable, String site) {
        return List.of(Event.of("A", "w+own+lazy", variable, site), Event.of("B", "w", variable, site));
    }

    private static Race only(String variable, String site) {
        return new Run(Settings.DEFAULT).feed(race(variable, site)).races.get(0);
    }

    @Test
    void attributesBecomeFieldsAndNeverCallers() {
        Run run = new Run(Settings.DEFAULT, Run.EAGER)
                .feed(List.of(Event.of("M", "fork", "A", PUT), Event.of("A", "acq+own", "java.lang.Object@3", PUT)))
                .feed(race(MAP, PUT));

        String place = "Util.put(Util.java:5)";
        String frame = "com.acme." + place;
        List<String> callers = List.of("com.acme.Shop.buy(Shop.java:12)");
        Section held = new Section(
                "A", "java.lang.Object@3", place, 1, -1, "com.acme.Shop.names (Object)", frame, callers, true, false);
        assertThat(run.races.get(0).first())
                .isEqualTo(new Access(
                        2,
                        "A",
                        Op.WRITE,
                        place,
                        callers,
                        place,
                        List.of(held),
                        frame,
                        true,
                        true,
                        "com.acme.ShopTest.buys",
                        frame,
                        callers));
        assertThat(run.races.get(0).second().own()).isFalse();
        assertThat(run.races.get(0).fingerprint()).isEqualTo(only(MAP, place).fingerprint());
        assertThat(only(MAP, "f\n@test is a caller here").first().stack()).containsExactly("@test is a caller here");
    }

    @Test
    void aShadowedRaceIsListedByFingerprintAndByIdentity() throws IOException {
        Event far = Event.of("A", "w", MAP, PUT);
        Event near = Event.of("B", "w", MAP, PUT.replace("put", "add"));
        Event last = Event.of("C", "w", MAP, PUT.replace("put", "clear"));
        Race hidden = new Run(Settings.DEFAULT).feed(List.of(far, last)).races.get(0);

        byte[] saved = new Run(Settings.DEFAULT).feed(List.of(far, near, last)).save();
        Summary summary = new Run(Settings.DEFAULT).restore(saved).summary();

        assertThat(hidden.identity()).isNotEqualTo(hidden.fingerprint());
        assertThat(summary.shadowed()).containsExactly(hidden.fingerprint());
        assertThat(summary.shadowedIdentities()).containsExactly(hidden.identity());
    }

    @ParameterizedTest
    @CsvSource({
        "java.util.HashMap@17, a.Shop.names, a.Shop.names (HashMap)",
        "java.util.HashMap@17[key -123], a.Shop.names, a.Shop.names[key] (HashMap)",
        "java.util.HashMap@17[values 2], a.Shop.names, a.Shop.names (HashMap)",
        "int[]@17[3], a.Shop.slots, a.Shop.slots[3] (int[])",
        "int[]@17[3], '', int[]@17[3]",
        "java.util.HashMap@17, '', java.util.HashMap@17",
        "java.util.HashMap@17[key 5], '', java.util.HashMap@17[key]",
        "a.Cache.hits@17, '', a.Cache.hits",
        "a.Cache.COUNT, '', a.Cache.COUNT"
    })
    void aVariableIsNamedAfterItsField(String variable, String holder, String name) {
        assertThat(only(variable, "A.f(A.java:1)\n@in" + (holder.isEmpty() ? "" : "\n@holder " + holder))
                        .name())
                .isEqualTo(name);
    }

    @Test
    void differentHoldersOrPackagesAreDifferentBugsAndOtherObjectsOrCallersAreNot() throws IOException {
        Run run = new Run(Settings.DEFAULT)
                .feed(race(MAP, PUT))
                .feed(race("java.util.HashMap@18[key 7]", PUT.replace("buy(", "sell(")))
                .feed(race("java.util.HashMap@19", PUT.replace("names", "prices")))
                .feed(race("java.util.HashMap@20", PUT.replace("@in com.acme", "@in org.other")));

        Summary summary = run.restore(run.save()).summary();

        assertThat(run.races).extracting(Race::identity).doesNotHaveDuplicates().hasSize(3);
        assertThat(run.races).extracting(summary::occurrencesOf).containsExactly(2L, 1L, 1L);
        assertThat(summary.occurrences()).isEqualTo(Map.of(run.races.get(0).fingerprint(), 4L));
    }

    @Test
    void anIdentityOutlastsEditsAndNeverChanges() {
        String site = "Shop$1.lambda$buy$0(Shop.java:12)\n@in com.acme";
        Race before = only("com.acme.Shop.sold@4", site);
        Race after = only("com.acme.Shop.sold@9", "Shop$2.lambda$buy$3(Shop.java:13)\n@in com.acme");

        assertThat(after.identity()).isEqualTo(before.identity()).isEqualTo("48a220643e62c696");
        assertThat(after.key()).isNotEqualTo(before.key());
        assertThat(only("com.acme.Shop.left@4", site).identity()).isNotEqualTo(before.identity());
    }

    @Test
    void aBaselineMatchesByIdentityOrByFingerprint() {
        Race known = only(MAP, PUT);
        List<Event> edited = race(MAP, PUT.replace(":5", ":6"));
        List<Event> otherMap = race(MAP, PUT.replace("names", "prices"));

        assertThat(races(new Suppressions(List.of(), Set.of(known.identity())), edited))
                .isEmpty();
        assertThat(races(new Suppressions(List.of(), Set.of(known.identity())), otherMap))
                .hasSize(1);
        assertThat(races(new Suppressions(List.of(), Set.of(known.fingerprint())), race(MAP, PUT)))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "^java.util.HashMap@, true, false",
        "^com.acme.Shop.names$, true, false",
        "names (HashMap), true, false",
        "^Util.put, true, true",
        "^com.acme.Util.put, true, true",
        "^Shop.buy(, true, false",
        "^com.acme.Shop.buy(, true, false",
        "ShopTest, false, false",
        "@in, false, false"
    })
    void aPatternMatchesNamesAndFramesWithOrWithoutThePackage(String pattern, boolean anywhere, boolean onTop) {
        List<String> patterns = List.of(pattern);

        assertThat(races(new Suppressions(patterns, Set.of()), race(MAP, PUT))).hasSize(anywhere ? 0 : 1);
        assertThat(races(new Suppressions(List.of(), Set.of(), patterns, List.of(), Set.of()), race(MAP, PUT)))
                .hasSize(onTop ? 0 : 1);
    }

    private static List<Race> races(Suppressions suppressions, List<Event> trace) {
        return new Run(Settings.DEFAULT.withSuppressions(suppressions)).feed(trace).races;
    }
}
