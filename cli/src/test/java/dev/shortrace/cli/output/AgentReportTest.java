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
                EXPECTED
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
                format.equals("jsonl") ? new JsonlWriter(out) : new SarifWriter(out, new SourcePath(List.of())), shop);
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
