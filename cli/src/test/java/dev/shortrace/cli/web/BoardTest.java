package dev.shortrace.cli.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shortrace.analysis.Report;
import dev.shortrace.cli.output.Samples;
import dev.shortrace.connectors.report.ReportJson;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Settings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoardTest {
    private final Board live = new Board(true);
    private final Board file = new Board(false);

    @Test
    void groupsARaceAcrossTheRunsOfAService() throws IOException {
        feed(live, Samples.repeatedRace("shop/1", Settings.DEFAULT, 3), 1000);
        feed(live, Samples.repeatedRace("shop/2", Settings.DEFAULT.withEveryEvent(true), 4), 5000);
        feed(live, Samples.repeatedRace("bank/1", Settings.DEFAULT, 1), 6000);

        JsonNode races = json(live).get("bugs");
        assertThat(races.findValuesAsText("service")).containsExactly("shop", "bank");
        assertThat(List.of("count", "runs", "firstSeen", "lastSeen"))
                .map(field -> races.get(0).get(field).asInt())
                .containsExactly(7, 2, 1000, 5000);
    }

    @Test
    void aFileKeepsApartProgramsThatShareNumberedSites() throws IOException {
        for (String trace : List.of("traces/a", "traces/b")) {
            feed(file, Samples.races(trace, 1), 0);
            feed(file, Samples.hiddenRace(trace), 0);
        }
        assertThat(json(file).get("bugs").findValuesAsText("service"))
                .containsExactly("traces/a", "traces", "traces/b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.std", "traces/a.std", "traces/a.std.gz#2", "./a", "/a", "old/traces/a"})
    void aPathIsNoRunOfAService(String trace) {
        assertThat(TraceEntry.serviceOf(trace)).isEqualTo(trace);
    }

    @Test
    void progressGivesARateAndMovesTheLastTimeOnlyWithNews() throws IOException {
        List<Report> early = Samples.repeatedRace("shop/1", Settings.DEFAULT, 5);
        Report later = Samples.progress(Samples.repeatedRace("shop/1", Settings.DEFAULT, 25));
        feed(live, List.of(early.get(0), Samples.progress(early)), 1000);
        live.accept(later, 3000);
        live.accept(later, 9000);

        JsonNode board = json(live);
        assertThat(board.at("/traces/0/rates")).hasToString("[20,0]");
        assertThat(board.at("/bugs/0/count").asInt()).isEqualTo(25);
        assertThat(board.at("/bugs/0/lastSeen").asInt()).isEqualTo(3000);
    }

    @Test
    void aFullBoardCountsWhatItLeavesOut() throws IOException {
        List<Report> reports = Samples.races("t", Board.MAX_BUGS + 5);
        reports.remove(reports.size() - 1);
        feed(live, reports, 0);
        feed(file, reports, 0);

        assertThat(json(live).findValuesAsText("subject"))
                .hasSize(Board.MAX_BUGS)
                .startsWith("v5");
        assertThat(json(file).findValuesAsText("subject"))
                .hasSize(Board.MAX_BUGS)
                .startsWith("v0");
        assertThat(json(live).get("omittedBugs").asInt()).isEqualTo(5);
        assertThat(json(file).get("omittedBugs").asInt()).isEqualTo(5);
    }

    @Test
    void longNamesFillTheBoardSooner() throws IOException {
        String stack = ("\n" + "f".repeat(900)).repeat(30);
        feed(
                live,
                Samples.analyse("t", Settings.DEFAULT, detector -> {
                    for (int i = 0; i < 400; i++) {
                        detector.accept("T1", Op.WRITE, "v" + i, "a" + i + stack);
                        detector.accept("T2", Op.WRITE, "v" + i, "b" + i + stack);
                    }
                }),
                0);
        JsonNode board = json(live);
        assertThat(board.get("omittedBugs").asInt())
                .isPositive()
                .isEqualTo(400 - board.get("bugs").size());
    }

    @Test
    void dropsFinishedTracesFirst() throws IOException {
        live.accept(new Report.Gap("old", 0, 1, "late start"), 0);
        for (int i = 0; i < Board.MAX_TRACES; i++) {
            feed(live, Samples.noRace("shop/" + i), 1);
        }
        JsonNode board = json(live);
        assertThat(board.get("traces").findValuesAsText("id"))
                .hasSize(Board.MAX_TRACES)
                .contains("old")
                .doesNotContain("shop/0");
        assertThat(board.get("omittedTraces").asInt()).isEqualTo(1);
    }

    @Test
    void aDroppedTraceThatComesBackIsNotCountedTwice() throws IOException {
        List<Report> reports = Samples.repeatedRace("shop/1", Settings.DEFAULT, 5);
        feed(live, List.of(reports.get(0), Samples.progress(reports)), 0);
        for (int i = 0; i < Board.MAX_TRACES; i++) {
            live.accept(new Report.Gap("other/" + i, 0, 1, "late start"), 1);
        }
        live.accept(reports.get(1), 2);
        assertThat(json(live).at("/bugs/0/count").asInt()).isEqualTo(5);
    }

    private static void feed(Board board, List<Report> reports, long time) {
        reports.forEach(report -> board.accept(report, time));
    }

    private static JsonNode json(Board board) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator json = ReportJson.generator(bytes)) {
            board.write(json);
        }
        return new ObjectMapper().readTree(bytes.toByteArray());
    }
}
