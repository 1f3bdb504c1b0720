package dev.shortrace.cli.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.cli.output.Destination;
import dev.shortrace.cli.output.Samples;
import dev.shortrace.cli.output.ShopSample;
import dev.shortrace.cli.output.SourcePath;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Suspect;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.WebElement;

/** The HTML report and the live page, as a user sees them. */
class PagesInBrowserTest {
    private static Browser browser;

    @TempDir
    Path folder;

    @BeforeAll
    static void startBrowser() throws IOException {
        browser = new Browser();
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    /** A live page may poll once more after its test has stopped the server. */
    @AfterEach
    void noScriptFailed() {
        assertThat(browser.errors())
                .filteredOn(error -> !error.contains("/internal/board - Failed to load"))
                .isEmpty();
    }

    @Test
    void aReportWithNoRaceSaysWhetherItIsComplete() throws IOException {
        List<Report> reports = Samples.noRace("a.std");
        openReport(reports);
        browser.expect("body", "No race found", "Complete");

        openReport(List.of(Samples.progress(reports)));
        browser.expect("body", "Races may be missing", "Incomplete");
    }

    @Test
    void aReportDrawsTheRaceWithItsSource() throws IOException {
        openReport(Samples.hiddenRace("shop/1"));
        browser.expect(
                "#detail", "com.acme.Cache.hits@17", "Server.handle(Server.java:52)", "Server.start(Server.java:31)");
        browser.expect(".source .here", "hits++;");
        browser.expect(".recorded", "the lock order hid it", "release", "Cache@17");
        assertThat(browser.findAll(".recorded .section")).hasSize(2);
        assertThat(browser.findAll(".recorded .hand-over")).hasSize(1);
        assertThat(browser.findAll(".schedule .section")).hasSize(1);

        List<WebElement> recorded = browser.findAll(".recorded .hit");
        List<WebElement> meeting = browser.findAll(".schedule .hit");
        assertThat(recorded.get(0).getRect().y).isLessThan(recorded.get(1).getRect().y);
        assertThat(meeting.get(0).getRect().y).isEqualTo(meeting.get(1).getRect().y);
        assertThat(meeting.get(0).getRect().x).isLessThan(meeting.get(1).getRect().x);
        assertThat(browser.run("return performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
    }

    @Test
    void aReportListsOwnCodeFirstAndFoldsLibraries() throws IOException {
        openReport(ShopSample.reports("run/Shop-1"));
        browser.expect("#notices", "'org.pool' matched no class");
        browser.expect(
                "#detail",
                "com.acme.Cart.items (HashMap)",
                "ConcurrentHashMap",
                "2 frames in libraries",
                "1 lock of libraries",
                "CartTest.adds",
                "Cart.list(Cart.java:25)");
        assertThat(browser.findAll(".group"))
                .map(heading -> heading.getText().replaceAll("\\s+", " "))
                .containsExactly("RACES 1", "DEADLOCKS 1", "SUSPECTS 1", "IN LIBRARIES 1");
        assertThat(browser.find("#detail").getText()).doesNotContain("Servlet.call");
        browser.find(".fold summary").click();
        browser.expect("#detail", "org.web.Servlet.call");

        browser.findAll(".bug").get(2).click();
        browser.expect("#detail", "Suspected race on", "not proved", "a lock in the logger");
    }

    @Test
    void aTraceWithOnlyOwnSynchronisationSaysSoAboveEveryView() throws IOException {
        EventBatch batch = new EventBatch();
        batch.add("T1", Actions.parse("w+own+assumed"), "x", "1");
        TraceAnalysis analysis = new TraceAnalysis("shop/1", Settings.DEFAULT);
        analysis.accept(batch, report -> {});

        openReport(List.of(analysis.finish(null)));
        browser.expect("#notices", "only suspects and confirmed races");
    }

    @Test
    void aDeadlockIsDrawnAsARing() throws IOException {
        openReport(ShopSample.reports("run/Shop-1"));
        browser.expect("#list", "Cart.java:31");
        browser.findAll(".bug").get(1).click();
        browser.expect(
                ".ring",
                "c#3",
                "Cart.stock",
                "d#4",
                "Cart.money",
                "wants it at Cart.java:31",
                "held since Cart.java:40");

        assertThat(browser.findAll(".ring .arrow"))
                .map(arrow -> arrow.getDomAttribute("class"))
                .containsExactly("arrow right wants", "arrow down held", "arrow left wants", "arrow up held");
        assertThat(browser.findAll(".ring .node"))
                .map(WebElement::getLocation)
                .hasSize(4)
                .doesNotHaveDuplicates();
    }

    @Test
    void theLivePageReplacesASuspectWithTheRaceThatProvesIt() throws IOException {
        Suspect suspect =
                (Suspect) ShopSample.reports("shop/1").get(1).asFinding().orElseThrow();
        Race proof = new Race(
                suspect.variable(),
                suspect.first(),
                suspect.second(),
                suspect.fingerprint(),
                null,
                suspect.name(),
                suspect.identity(),
                suspect.key(),
                true);
        try (LivePage page = startLivePage(0, List.of(new Report.Found("shop/1", Algorithm.SYNCP, suspect)))) {
            browser.open(page.url());
            browser.expect("#detail h2", "Suspected race on");

            page.accept(new Report.Found("shop/2", Algorithm.SYNCP, proof), 0);
            browser.expect("#detail h2", "Data race on", "confirmed");
            assertThat(browser.findAll(".bug")).hasSize(1);
        }
    }

    @Test
    void aRaceWithNoWitnessHasNoSchedule() throws IOException {
        openReport(Samples.repeatedRace("a.std", Settings.DEFAULT.withAlgorithm(Algorithm.SHB), 3));
        browser.expect("#detail", "site 12", "3 times", "As recorded");
        assertThat(browser.findAll(".schedule")).isEmpty();
    }

    @Test
    void aFullReportIsPagedAndFiltered() throws IOException {
        openReport(Samples.races("a.std", Board.MAX_BUGS + 7));
        browser.expect("#notices", "leaves out 7 more reports");
        browser.find("#list .more").click();
        assertThat(browser.findAll(".bug")).hasSize(200);

        browser.find("#filter").sendKeys("v1999");
        browser.expect("#matches", "1 of 2,000 findings");
        browser.expect("#detail h2", "v1999");
    }

    @Test
    void aNarrowWindowShowsTheListOrOneRace() throws IOException {
        List<Report> reports = Samples.races("a.std", 2);
        reports.addAll(Samples.hiddenRace("shop/1"));
        openReport(reports);
        browser.resize(400);
        assertThat(browser.find("#detail").isDisplayed()).isFalse();

        browser.findAll(".bug").get(2).click();
        browser.expect("#detail h2", "hits@17");
        assertThat(browser.find("#list").isDisplayed()).isFalse();
        assertThat(browser.run("const d = document.getElementById('detail'); return d.scrollWidth - d.clientWidth"))
                .isEqualTo(0L);
        browser.find(".back").click();
        browser.expect("#list", "v1");
    }

    @Test
    void namesStayTextInAReport() throws IOException {
        assertThat(Files.readString(openReport(Samples.hostile()))).doesNotContainPattern(Samples.CONTROL);
        expectHostileNamesAsText();
    }

    @Test
    void namesStayTextOnTheLivePage() throws IOException {
        try (LivePage page = startLivePage(0, Samples.hostile())) {
            page.skipped(Samples.HOSTILE);
            browser.open(page.url());
            browser.expect("#notices", "Skipped 1 record", Samples.HOSTILE_SHOWN);
            expectHostileNamesAsText();
        }
    }

    @Test
    void theLivePageUpdatesWithoutAReload() throws IOException {
        try (LivePage page = startLivePage(0, List.of())) {
            browser.open(page.url());
            browser.expect("body", "Waiting for the first trace");

            // Ahead of the clock, so that the trace does not turn quiet on a slow machine.
            long now = System.currentTimeMillis() + 600_000;
            Samples.hiddenRace("shop/1").forEach(report -> page.accept(report, now));
            browser.expect(".source .here", "hits++;");
            browser.find(".as-text summary").click();

            page.accept(Samples.hiddenRace("shop/2").get(0), now);
            page.accept(new Report.Gap("shop/2", 7, 12, "events are missing"), now);
            page.accept(Samples.progress(Samples.races("shop/2", 0)), now);
            page.accept(Samples.progress(Samples.races("shop/2", 50)), now + 2000);
            browser.expect("#totals", "50/s", "1 gap");
            browser.expect(".facts", "2 times in 2 runs");
            browser.expect(".as-text pre", "Data race on com.acme.Cache.hits@17\n");

            browser.find("#traces-tab").click();
            browser.expect("#services", "2 traces", "1 finding", "running", "complete");
            browser.find(".trace summary").click();
            browser.expect(".trace", "5 events missing before event 12");

            page.accept(Samples.progress(Samples.noRace("bank/1")), now - 5_400_000);
            browser.expect("#services", "quiet", "1 h ago");
        }
    }

    @Test
    void theLivePageOutlivesARestartAndKeepsItsLinks() throws IOException {
        int port;
        try (LivePage page = startLivePage(0, Samples.races("shop/1", 2))) {
            port = page.port();
            browser.open(page.url());
            browser.expect("#list", "v1");
            browser.findAll(".bug").get(1).click();
            browser.expect("#detail h2", "v1");
        }
        browser.expect("#status", "Disconnected");
        try (LivePage page = startLivePage(port, Samples.races("shop/1", 3))) {
            page.skipped("not a report");
            browser.expect("body", "Live", "v2", "Skipped 1 record");
            browser.reload();
            browser.expect("#detail h2", "v1");
        }
    }

    private static void expectHostileNamesAsText() {
        browser.expect("#detail h2", Samples.HOSTILE_SHOWN);
        assertThat(browser.findAll(".access:first-child code"))
                .hasSize(4)
                .allSatisfy(name -> assertThat(name.getText()).startsWith(Samples.HOSTILE_SHOWN));
        browser.find("#traces-tab").click();
        browser.expect("#services", "race:unused" + Samples.HOSTILE_SHOWN, "stopped early: " + Samples.HOSTILE_SHOWN);
        assertThat(browser.findAll("img")).isEmpty();
        assertThat((String) browser.run("return document.querySelector('main').textContent"))
                .doesNotContainPattern(Samples.CONTROL);
    }

    private Path openReport(List<Report> reports) throws IOException {
        Path file = folder.resolve("report.html");
        Samples.write(
                new HtmlWriter(Destination.file(file), new SourcePath(List.of(Samples.sources(folder)))), reports);
        browser.open(file.toUri().toString());
        return file;
    }

    private LivePage startLivePage(int port, List<Report> reports) throws IOException {
        LivePage page = LivePage.start("127.0.0.1", port, List.of(Samples.sources(folder)));
        reports.forEach(report -> page.accept(report, 0));
        return page;
    }
}
