package dev.shortrace.analysis.description;

import static dev.shortrace.analysis.description.Recording.frame;
import static dev.shortrace.analysis.description.Recording.site;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.grouping.Bug;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which findings are one bug, and in what order bugs are listed. */
class GroupingTest {
    private final Recording trace = new Recording().note("own", "com.acme");

    @Test
    void thePairsOfSitesOfOneFieldAreOneBugWhateverTheObject() {
        race("com.acme.Cart.total@1", site("com.acme.Cart.add", 10), site("com.acme.Cart.get", 20));
        race("com.acme.Cart.total@2", site("com.acme.Cart.clear", 30), site("com.acme.Cart.get", 20));

        assertThat(trace.description().title()).isEqualTo("Data race on com.acme.Cart.total");
        assertThat(trace.description().others())
                .containsExactly(
                        "write at com.acme.Cart.clear(Cart.java:30) and read at com.acme.Cart.get(Cart.java:20)");
    }

    @Test
    void differentFieldsBehindOneHelperStayApart() {
        for (String field : List.of("names", "prices")) {
            String site = site("com.acme.Maps.note", 9, "@holder com.acme.Shop." + field);
            race("java.util.HashMap@" + field.length(), site, site);
        }
        race("com.acme.Shop.names@1", site("com.acme.Shop.reset", 3), site("com.acme.Shop.find", 4));

        assertThat(titles())
                .containsExactly(
                        "Data race on com.acme.Shop.names (HashMap)",
                        "Data race on com.acme.Shop.prices (HashMap)",
                        "Data race on com.acme.Shop.names");
    }

    @Test
    void objectsThatNoFieldHoldsAreOneBugEachAndAnArraysElementsAreOne() {
        race("java.net.URL@1", site("com.acme.A.f", 1), site("com.acme.A.g", 2));
        race("java.net.URL@2", site("com.acme.B.f", 1), site("com.acme.B.g", 2));
        race("int[]@3[0]", site("com.acme.C.f", 1), site("com.acme.C.g", 2));
        race("int[]@3[1]", site("com.acme.C.h", 3), site("com.acme.C.g", 2));

        assertThat(trace.bugs()).map(Bug::size).containsExactly(1, 1, 2);
    }

    @Test
    void theListsThatOneMethodMakesForEachCallAreOneBug() {
        race("java.util.ArrayList@1", site("com.acme.Quotes.add", 1), site("com.acme.Quotes.add", 1));
        race("java.util.ArrayList@2", site("com.acme.Quotes.add", 1), site("com.acme.Quotes.best", 2));

        assertThat(trace.bugs()).map(Bug::size).containsExactly(2);
    }

    @Test
    void theCallersOfAThreadThatAPoolStartedAreFolded() {
        trace.add("A#1", "origin", "", site("org.pool.Pool.grow", 1, frame("com.acme.Other.submit", 2)));
        trace.add("B#2", "origin", "", site("com.acme.Main.start", 1, frame("com.acme.Main.main", 2)));
        race("com.acme.Cart.total@1", site("com.acme.Cart.add", 10), site("com.acme.Cart.get", 20));

        assertThat(trace.description().threads())
                .map(thread -> thread.origin().get(1).folded())
                .containsExactly(true, false);
    }

    @Test
    void ownRacesComeFirstThenSuspectsThenLibraries() {
        trace.add("A#1", "w+incidental", "org.h2.Page.pos@1", site("org.h2.Page.set", 1));
        trace.add("B#2", "r+incidental", "org.h2.Page.pos@1", site("org.h2.Page.get", 2));
        suspect("com.acme.Cart.flag@1");
        race("com.acme.Cart.total@1", site("com.acme.Cart.add", 10), site("com.acme.Cart.get", 20));

        assertThat(titles())
                .containsExactly(
                        "Data race on com.acme.Cart.total",
                        "Suspected race on com.acme.Cart.flag [not proved]",
                        "Data race on org.h2.Page.pos [in a library]");
    }

    @Test
    void aLibrarysObjectThatOwnCodeSharesIsOwnCodesBug() {
        trace.add(
                "A#1",
                "w+incidental",
                "org.lib.Counter.value@1",
                site("org.lib.Counter.add", 1, frame("com.acme.Cart.add", 10)));
        trace.add(
                "B#2",
                "r+incidental",
                "org.lib.Counter.value@1",
                site("org.lib.Counter.get", 2, frame("com.acme.Cart.get", 20)));

        assertThat(titles()).containsExactly("Data race on org.lib.Counter.value");
    }

    @Test
    void nothingIsALibrarysWhileOwnCodeIsUnknown() {
        Recording unknown = new Recording()
                .add("A#1", "w", "org.h2.Page.pos@1", site("org.h2.Page.set", 1))
                .add("B#2", "r", "org.h2.Page.pos@1", site("org.h2.Page.get", 2));

        assertThat(unknown.description().tags()).isEmpty();
    }

    @Test
    void aConfirmedRaceReplacesItsSuspect() {
        suspect("com.acme.Cart.flag@1");
        assertThat(trace.description().paragraphs().get(0).text()).contains("kept apart by a lock in the logger");

        trace.add("A#1", "w+own+observed", "com.acme.Cart.flag@1", site("com.acme.Cart.open", 1));
        trace.add("B#2", "r+own+observed", "com.acme.Cart.flag@1", site("com.acme.Cart.isOpen", 2));
        trace.add("B#2", "end+observed", "", "");

        assertThat(titles()).containsExactly("Data race on com.acme.Cart.flag [confirmed]");
        assertThat(trace.bugs().get(0).identities(false)).isEmpty();
        assertThat(trace.description().others()).isEmpty();
    }

    @Test
    void pairsPastTheBoundAreCountedAndStillKnown() {
        for (int i = 0; i < 20; i++) {
            race("com.acme.Cart.total@" + i, site("com.acme.Cart.set" + i, i + 1), site("com.acme.Cart.get", 99));
        }

        assertThat(trace.description().others()).hasSize(16).last().asString().startsWith("4 more pairs of sites");
        assertThat(trace.bugs().get(0).identities(true)).hasSize(20);
    }

    private void race(String variable, String write, String read) {
        trace.add("A#1", "w+own", variable, write).add("B#2", "r+own", variable, read);
    }

    private void suspect(String variable) {
        trace.add("A#1", "w+own", variable, site("com.acme.Cart.open", 1));
        trace.add("A#1", "vw+incidental", "log", "a lock in the logger")
                .add("B#2", "vr+incidental", "log", "a lock in the logger");
        trace.add("B#2", "r+own", variable, site("com.acme.Cart.isOpen", 2));
    }

    private List<String> titles() {
        return trace.bugs().stream().map(bug -> Description.of(bug).title()).toList();
    }
}
