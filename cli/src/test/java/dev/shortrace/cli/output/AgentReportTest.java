package dev.shortrace.cli.output;

import static dev.shortrace.cli.output.TextWriterTest.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.report.KnownFindings;
import dev.shortrace.detectors.Settings;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The text report and the notices on standard error, for traces that the agent wrote. */
class AgentReportTest {
    private final List<Report> shop = ShopSample.reports("run/Shop-1");

    @Test
    void givesOneEntryForEachBugWithOwnCodeFirst() throws IOException {
        assertThat(text(TextStyle.DEFAULT, shop)).isEqualTo("""
                Data race on com.acme.Cart.items (HashMap)
                  write by a#1 (event 10), holding no lock of your own
                    at com.acme.Cart.add(Cart.java:10)
                    at com.acme.Api.buy(Api.java:7)
                    ... 2 frames in libraries
                    holding 1 lock of libraries
                    during the test com.acme.CartTest.adds
                  read by b#2 (event 11), holding no lock
                    at com.acme.Cart.count(Cart.java:20)
                  Also between:
                    write at com.acme.Cart.add(Cart.java:10) and read at com.acme.Cart.list(Cart.java:25)
                  What usually fixes it:
                    HashMap is not thread-safe. Use a ConcurrentHashMap, or hold one lock at every use.
                  Race a2510131f83b7d7b, span 2, found by syncp in run/Shop-1

                Deadlock on com.acme.Cart.money (Object) and com.acme.Cart.stock (Object)
                  c#3 wants com.acme.Cart.stock (Object) (event 14)
                    at com.acme.Cart.pay(Cart.java:31)
                    holding com.acme.Cart.money (Object), acquired at com.acme.Cart.pay(Cart.java:30)
                  d#4 wants com.acme.Cart.money (Object) (event 18)
                    at com.acme.Cart.refund(Cart.java:41)
                    holding com.acme.Cart.stock (Object), acquired at com.acme.Cart.refund(Cart.java:40)
                  Why it can happen:
                    Nothing keeps these threads from reaching these places at the same time. Each would then wait
                    for ever for a lock that another holds.
                  What usually fixes it:
                    Take the locks in the same order everywhere, or release one before taking the next.
                  Deadlock 3f2a18de947d9089, span 5, found by syncp in run/Shop-1

                Suspected race on com.acme.Cart.open [not proved]
                  write by a#1 (event 5), holding no lock
                    at com.acme.Cart.open(Cart.java:3)
                  read by b#2 (event 8), holding no lock
                    at com.acme.Cart.isOpen(Cart.java:4)
                  Why this is only a suspect:
                    Nothing in your own code orders these accesses. In this run they were kept apart by a lock in
                    the logger.
                  What usually fixes it:
                    If the field only passes a value to other threads, declare it volatile. If it is updated from
                    its old value, use an atomic class or a lock.
                  Suspect 4aae7c6679cb6366, span 4, found by syncp in run/Shop-1

                Data race on org.db.Page.pos [in a library]: write at org.db.Page.set(Page.java:1) and read at org.db.Page.get(Page.java:2)

                Summary of run/Shop-1: 2 races, 1 deadlock and 1 suspect in 21 events
                  Libraries account for 1 race. Use --libraries to see more than a line of each, or --include to
                  trace only your own packages.
                  WARNING: The include 'org.pool' matched no class, so nothing in it was checked. The nearest
                           package is 'org.pool2'.
                  All recorded events were analysed. Races in untraced code, or in code that this run did not reach,
                  are not covered.
                  40 classes were traced.
                  Your own code was taken to be com.acme.
                  A suspect is not proved. To prove a suspected race, run the program with --confirm.

                """);
    }

    @Test
    void unfoldsLibrariesOnRequest() throws IOException {
        assertThat(text(new TextStyle(false, true, false), shop))
                .contains(
                        "    at org.web.Filter.run(Filter.java:6)\n",
                        "holding org.web.Socket@3",
                        "[in a library]\n  write by a#1")
                .doesNotContain("frames in libraries");
    }

    @Test
    void aBugOfSeveralTracesIsOneEntryAndCountsInEachSummary() throws IOException {
        shop.addAll(ShopSample.reports("run/Shop-2"));

        assertThat(text(TextStyle.DEFAULT, shop))
                .containsOnlyOnce("Data race on com.acme.Cart.items")
                .contains(
                        "run/Shop-1: 2 races, 1 deadlock and 1 suspect",
                        "run/Shop-2: 2 races, 1 deadlock and 1 suspect");
    }

    @Test
    void aLiveReportShowsEachFindingAtOnceAndSuspectsInFullAtTheEnd() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        TextWriter writer = new TextWriter(
                new BufferedOutputStream(bytes), new SourcePath(List.of()), new TextStyle(true, false, false));
        writer.observe(Samples.progress(shop));
        List<String> pieces = new ArrayList<>();
        for (Report report : shop) {
            writer.write(report);
            pieces.add(bytes.toString(UTF_8).strip());
            bytes.reset();
        }

        assertThat(pieces).hasSize(6);
        assertThat(pieces.get(0))
                .startsWith("Data race on org.db.Page.pos [in a library]: write at")
                .hasLineCount(1);
        assertThat(pieces.get(1))
                .startsWith("Suspected race on com.acme.Cart.open [not proved]: write at")
                .hasLineCount(1);
        assertThat(pieces.get(2)).startsWith("Data race on com.acme.Cart.items (HashMap)\n  write by");
        assertThat(pieces.get(3))
                .startsWith("Another race on com.acme.Cart.items")
                .hasLineCount(1);
        assertThat(pieces.get(4)).startsWith("Deadlock on ");
        assertThat(pieces.get(5))
                .containsSubsequence(
                        "Why this is only a suspect",
                        "Summary of",
                        "    Data race on com.acme.Cart.items",
                        "    Deadlock on",
                        "    Suspected race on");
    }

    @Test
    void standardErrorNamesEachBugOnceAndEndsWithAVerdict() throws IOException {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Samples.write(
                new Notices(
                        new JsonlWriter(OutputStream.nullOutputStream()),
                        new PrintStream(err, true, UTF_8),
                        "r.jsonl",
                        true),
                shop);

        assertThat(err.toString(UTF_8).lines())
                .hasSize(5)
                .last()
                .isEqualTo(
                        "shortrace: found 2 races, 1 deadlock and 1 suspect (1 race in libraries) in 21 events. The report is in r.jsonl");
    }

    @ParameterizedTest
    @ValueSource(strings = {"jsonl", "sarif"})
    void aBaselineOfEveryKindOutlastsAnEdit(String format, @TempDir Path folder) throws IOException {
        Path file = folder.resolve("baseline");
        OutputStream out = Destination.file(file);
        Samples.write(
                format.equals("jsonl") ? new JsonlWriter(out) : new SarifWriter(out, new SourcePath(List.of()), ""),
                shop);
        Settings settings = Settings.DEFAULT.withSuppressions(KnownFindings.load(List.of(), List.of(file)));

        assertThat(ShopSample.reports("run/Shop-2", settings, 5))
                .singleElement()
                .isInstanceOf(Report.Finished.class);
    }

    @Test
    void eachKindOfPatternIsCounted(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("known"), "race:Cart.open\nrace_top:Api.buy\nrace_top:Page.set\ndeadlock:Cart.money\n");
        Settings settings = Settings.DEFAULT.withSuppressions(KnownFindings.load(List.of(file), List.of()));

        assertThat(text(TextStyle.DEFAULT, ShopSample.reports("t", settings, 0)))
                .contains(
                        "t: 1 race in",
                        "1  race:Cart.open",
                        "0  race_top:Api.buy",
                        "1  race_top:Page.set",
                        "1  deadlock:Cart.money");
    }
}
