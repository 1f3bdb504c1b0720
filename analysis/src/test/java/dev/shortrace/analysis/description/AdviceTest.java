package dev.shortrace.analysis.description;

import static dev.shortrace.analysis.description.Recording.site;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdviceTest {
    private static final String TOTAL = "com.acme.Cart.total@7";

    private final Recording trace = new Recording().note("own", "com.acme");

    @Test
    void countsTheSitesThatALockGuards() {
        for (String method : List.of("add", "remove", "clear")) {
            locked("A#1", "com.acme.Cart@7", "w+own", site("com.acme.Cart." + method, 10));
            trace.add("B#2", "r+own", TOTAL, site("com.acme.Cart.get", 20));
        }

        assertThat(advice())
                .isEqualTo(
                        "It is guarded by `this` at 3 of the 4 sites that race. Hold that lock at com.acme.Cart.get(Cart.java:20) too.");
    }

    @Test
    void seesThatEachThreadLocksAnotherObject() {
        String site = site("com.acme.Cart.add", 10, "@holder com.acme.Cart.lock");
        for (int i = 1; i <= 2; i++) {
            trace.add("T#" + i, "acq+own", "java.lang.Object@" + i, site)
                    .add("T#" + i, "w+own", TOTAL, site("com.acme.Cart.add", 11));
        }

        assertThat(advice()).contains("do not hold the same one");
    }

    @Test
    void aFrameworksLockIsFoldedAndIsNoGuard() {
        trace.add("A#1", "acq+incidental", "org.apache.Socket@3", site("org.apache.Processor.run", 5));
        trace.add("A#1", "w+own", TOTAL, site("com.acme.Cart.add", 10))
                .add("B#2", "r+own", TOTAL, site("com.acme.Cart.get", 20));

        assertThat(trace.description().threads().get(0).locks())
                .map(Description.HeldLock::folded)
                .containsExactly(true);
        assertThat(advice()).doesNotContain("guarded").contains("declare it volatile");
    }

    @Test
    void volatileIsNotOfferedForAnUpdate() {
        for (String thread : List.of("A#1", "B#2")) {
            trace.add(thread, "r+own", TOTAL, site("com.acme.Cart.add", 10))
                    .add(thread, "w+own", TOTAL, site("com.acme.Cart.add", 10));
        }

        assertThat(advice()).contains("volatile alone would still lose updates");
    }

    @Test
    void aFieldThatEveryThreadOverwritesMayBeOneRequestsState() {
        trace.add("A#1", "w+own", TOTAL, site("com.acme.Cart.begin", 10))
                .add("B#2", "w+own", TOTAL, site("com.acme.Cart.begin", 10));

        assertThat(advice()).contains("use a local variable").doesNotContain("volatile");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            java.text.SimpleDateFormat@1   ; @holder com.acme.Cart.dates ; SimpleDateFormat is not thread-safe. Use a DateTimeFormatter
            java.util.HashMap@1[key 5]     ; @test none                  ; HashMap is not thread-safe. Use a ConcurrentHashMap
            java.util.zip.CRC32@1          ; @holder com.acme.Cart.sum   ; CRC32 is not thread-safe. Give each thread
            int[]@1[3]                     ; @holder com.acme.Cart.slots ; The elements of an array are never volatile
            """)
    void namesTheClassThatIsNotThreadSafe(String variable, String attribute, String expected) {
        trace.add("A#1", "w+own", variable, site("com.acme.Cart.add", 10, attribute))
                .add("B#2", "w+own", variable, site("com.acme.Cart.add", 10, attribute));

        assertThat(advice()).startsWith(expected);
    }

    @Test
    void aLazyValueIsProbablyBenignUntilAnotherWriteRaces() {
        trace.add("A#1", "w+own+lazy", TOTAL, site("com.acme.Cart.hash", 10))
                .add("B#2", "r+own", TOTAL, site("com.acme.Cart.hash", 9));
        assertThat(trace.description().title()).isEqualTo("Data race on com.acme.Cart.total [probably benign]");

        trace.add("C#3", "w+own", TOTAL, site("com.acme.Cart.reset", 30));
        assertThat(trace.description().tags()).isEmpty();
    }

    @Test
    void aTransferBetweenTwoAccountsNeedsAnOrder() {
        String outer = site("com.acme.Bank.transfer", 10, "@holder com.acme.Account.lock");
        String inner = site("com.acme.Bank.transfer", 11, "@holder com.acme.Account.lock");
        for (int i = 1; i <= 2; i++) {
            String from = "java.lang.Object@" + i;
            String to = "java.lang.Object@" + (3 - i);
            trace.add("T#" + i, "acq+own", from, outer)
                    .add("T#" + i, "acq+own", to, inner)
                    .add("T#" + i, "rel", to, "")
                    .add("T#" + i, "rel", from, "");
        }

        assertThat(advice()).contains("such as an id");
        assertThat(trace.description().threads())
                .map(Description.ThreadPart::wants)
                .containsExactlyInAnyOrder("com.acme.Account.lock (Object)@1", "com.acme.Account.lock (Object)@2");
    }

    @ParameterizedTest
    @CsvSource({
        "com.acme.Config.<clinit>, static initialiser",
        "worker#2.<end>, join",
        "java.util.concurrent.locks.ReentrantReadWriteLock@1, cannot be upgraded"
    })
    void explainsAHangThatIsNoInversionOfLocks(String lock, String expected) {
        trace.add("A#1", "acq+observed", lock, "")
                .add("A#1", "req+observed", lock, site("com.acme.Cart.add", 10))
                .add("A#1", "end+observed", "", "");

        assertThat(trace.description().tags()).containsExactly("happened");
        assertThat(advice()).contains(expected);
    }

    @Test
    void aLongCycleHasAShortHeading() {
        for (int i = 0; i < 9; i++) {
            trace.add("T" + i, "acq+observed", "l" + i, "").add("T" + i, "req+observed", "l" + (i + 1) % 9, "1");
        }
        trace.add("T0", "end+observed", "", "");

        assertThat(trace.description().title()).isEqualTo("Deadlock on l0, l1, l2 and 6 more [happened]");
        assertThat(trace.description().threads()).hasSize(9);
    }

    private void locked(String thread, String lock, String action, String site) {
        trace.add(thread, "acq+own", lock, site)
                .add(thread, action, TOTAL, site)
                .add(thread, "rel", lock, "");
    }

    private String advice() {
        List<Description.Paragraph> paragraphs = trace.description().paragraphs();
        return paragraphs.get(paragraphs.size() - 1).text();
    }
}
