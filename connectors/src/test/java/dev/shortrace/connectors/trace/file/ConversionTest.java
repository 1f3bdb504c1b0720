package dev.shortrace.connectors.trace.file;

import static dev.shortrace.connectors.trace.Traces.convert;
import static dev.shortrace.connectors.trace.Traces.read;
import static dev.shortrace.connectors.trace.Traces.utf8;
import static dev.shortrace.connectors.trace.Traces.whole;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.Traces;
import dev.shortrace.connectors.trace.text.TextWriters;
import dev.shortrace.connectors.wire.BatchEncoder;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Settings;
import dev.shortrace.events.EventBatch;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConversionTest {
    private static final String[] THREADS = {"T1", "1", "T01", "main thread", "Ü"};
    private static final String[] OPERANDS = {"V1", "1", "a b", "a%20b", "f(x,y)", "q\";"};
    private static final String[] OPS = {"r", "w", "r", "w", "acq", "rel", "wait", "begin", "origin"};

    @ParameterizedTest
    @EnumSource(TraceFormat.class)
    void keepsTheRacesThereAndBack(TraceFormat format) throws IOException {
        int races = 0;
        for (int seed = 0; seed < 40; seed++) {
            byte[] text = randomTrace(new Random(seed), format != TraceFormat.RAPIDBIN);
            byte[] converted = convert(text, format);
            assertThat(races(converted)).isEqualTo(races(text));
            assertThat(races(convert(converted, TraceFormat.STD))).isEqualTo(races(text));
            races += races(text).size();
        }
        assertThat(races).isGreaterThan(100);
    }

    @Test
    void keepsEverythingBetweenStdAndBinary() throws IOException {
        byte[] text = utf8("T1|w(größe)|A.f(A.java:1)\n\tB.g(B.java:2)\n#!gap\nmain thread|begin|\nT1|vr(a|b)|3\n");
        assertThat(convert(convert(text, TraceFormat.BINARY), TraceFormat.STD)).isEqualTo(text);
    }

    @Test
    void keepsMarksAndNotesBetweenStdAndBinary() throws IOException {
        byte[] text = utf8("a|note(own)|com.acme\nT1|w+own+init(x)|A.f(A.java:1)\n\t@in com.acme\n\tB.g(B.java:2)\n"
                + "a|acq+assumed+own+try+shared(l)|2\na|vr+incidental(s)|a queue\na|end+observed|\n");
        assertThat(convert(convert(text, TraceFormat.BINARY), TraceFormat.STD)).isEqualTo(text);
        assertThat(read("a|W+Own(x)")).isEqualTo(whole("a w+own x @"));
        assertThat(read("a|r(x)\na|w+try(x)").fault()).isEqualTo("line 2: unknown or misplaced mark in 'w+try'");
        assertThat(read("a|r(x)\na|acq+shared(l)").fault()).contains("needs the mark 'assumed'");
    }

    @ParameterizedTest
    @EnumSource(names = {"RAPIDBIN", "CSV", "ROADRUNNER"})
    void aFormatWithoutMarksKeepsTheFullTrace(TraceFormat format) throws IOException {
        byte[] text = utf8("a|note(k)|v\na|w+own(x)\na|fork+assumed(b)\nb|w+incidental(x)\n");
        assertThat(races(convert(text, format))).isEqualTo(races(text)).containsExactly("1-3");
        assertThat(losses(text, format)).anyMatch(loss -> loss.startsWith("marks and notes"));
        assertRefused(utf8("a|w+assumed(x)\n"), format, "event 0: .* only own synchronisation.*");
        assertRefused(utf8("a|w+observed(x)\n"), format, "event 0: .* that the agent observed");
    }

    @Test
    void dropsResentEventsAndMarksMissingOnes() throws IOException {
        byte[] file = Traces.concat(
                batch(0, "a", "b"), batch(1, "b", "c"), batch(0, "a"), batch(9, "d"), BatchEncoder.endMarker(10));
        assertThat(read(convert(file, TraceFormat.STD)))
                .isEqualTo(whole("T w a @", "T w b @", "T w c @", "gap", "T w d @"));
    }

    @Test
    void refusesWhatWouldChangeTheRaces() throws IOException {
        for (TraceFormat format : List.of(TraceFormat.RAPIDBIN, TraceFormat.CSV, TraceFormat.ROADRUNNER)) {
            assertRefused(utf8("a|w(x)\n#!gap\nb|w(x)\n"), format, "event 1: .* cannot hold a gap.*");
        }
        assertRefused(
                utf8("a|w(x)\na|vw(s)\n"), TraceFormat.RAPIDBIN, "event 1: RapidBin cannot hold the operation vw");
        assertRefused(utf8("a|vr(s)\nb|vw(s)\n"), TraceFormat.CSV, "event 1: CSV cannot hold a vr or vw.*");
        assertRefused(utf8("a|vr(s)\n"), TraceFormat.CSV, ".*CSV cannot hold a vr or vw.*");
        assertRefused(utf8("a|fork(b)\na|fork(b)\n"), TraceFormat.ROADRUNNER, ".*the same fork twice in a row");
        for (String name : List.of("x)|y", " x", "x\nT|r(y)", "")) {
            assertRefused(
                    Traces.concat(batch(0, name), BatchEncoder.endMarker(1)), TraceFormat.STD, "event 0: STD cannot.*");
        }
        StringBuilder crowd = new StringBuilder();
        for (int thread = 0; thread <= 1024; thread++) {
            crowd.append("T" + thread + "|r(x)|1\n");
        }
        assertRefused(utf8(crowd.toString()), TraceFormat.RAPIDBIN, "event 1024: .* more than 1024 threads");
    }

    @Test
    void listsWhatWasLost() throws IOException {
        byte[] text = utf8("main|w(x)|A.java:1\n  caller\nmain|notify(m)|2\n");
        assertThat(losses(text, TraceFormat.STD)).isEmpty();
        assertThat(losses(Traces.writes(5), TraceFormat.RAPIDBIN)).isEmpty();
        assertThat(losses(Traces.writes(5), TraceFormat.CSV)).containsExactly("sites were left out");
        assertThat(String.join("; ", losses(text, TraceFormat.RAPIDBIN)))
                .matches("names were .*; stack lines .*; events that order nothing .*");
    }

    @Test
    void keepsToWhatRapidReads() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Traces.copy(utf8("T6|fork(9)\nT9|req(m)|1\nT9|w(a b)|f|g\n  caller\n"), TextWriters.stdForRapid(out));
        assertThat(out.toString(StandardCharsets.UTF_8)).isEqualTo("T6|fork(T9)|\nT9|end(m)|1\nT9|w(a%20b)|f%7cg\n");
    }

    private static void assertRefused(byte[] content, TraceFormat format, String message) {
        assertThatThrownBy(() -> convert(content, format)).hasMessageMatching(message);
    }

    private static List<String> losses(byte[] content, TraceFormat format) throws IOException {
        return Traces.copy(content, TraceOutput.writer(format, OutputStream.nullOutputStream()));
    }

    private static byte[] batch(long firstIndex, String... written) {
        EventBatch batch = new EventBatch();
        batch.setFirstIndex(firstIndex);
        for (String variable : written) {
            batch.add("T", Op.WRITE, variable, "");
        }
        return BatchEncoder.encode(batch);
    }

    private static byte[] randomTrace(Random random, boolean signals) {
        StringBuilder text = new StringBuilder("T1|w(V1)|0\nT1|fork(Ü)|0\n");
        for (int i = 0; i < 60; i++) {
            String thread = THREADS[random.nextInt(THREADS.length)];
            String rest = "(" + OPERANDS[random.nextInt(OPERANDS.length)] + ")|line " + i + "\n";
            if (signals && random.nextInt(10) == 0) {
                text.append(thread + "|vr" + rest + thread + "|vw" + rest);
            } else {
                text.append(thread + "|" + OPS[random.nextInt(OPS.length)] + rest);
            }
        }
        return utf8(text + "T1|join(Ü)|0\nT1|w(V1)|0\n");
    }

    private static List<String> races(byte[] content) throws IOException {
        List<String> races = new ArrayList<>();
        TraceAnalysis analysis = new TraceAnalysis("t", Settings.DEFAULT.withEveryEvent(true));
        EventBatch batch = new EventBatch();
        try (TraceReader reader = TraceInput.read(new ByteArrayInputStream(content), null)) {
            while (reader.read(batch)) {
                analysis.accept(
                        batch,
                        report -> report.asRace()
                                .ifPresent(race -> races.add(race.first().index() + "-"
                                        + race.second().index())));
            }
        }
        return races;
    }
}
