package dev.shortrace.connectors.trace.text;

import static dev.shortrace.connectors.trace.Traces.read;
import static dev.shortrace.connectors.trace.Traces.utf8;
import static dev.shortrace.connectors.trace.Traces.whole;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.trace.Limits;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.Traces;
import dev.shortrace.connectors.trace.Traces.Reading;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class StdTest {
    private static final String CLEAN = "T1|w(größe)|12\nT2|acq(f(x))|A.java:3\nT2|begin|7\n";
    private static final Reading EVENTS = whole("T1 w größe @12", "T2 acq f(x) @A.java:3", "T2 begin  @7");

    static Stream<String> spellings() {
        return Stream.of(
                CLEAN,
                "\uFEFF" + CLEAN,
                CLEAN.replace("\nT", "\n\uFEFFT"),
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.strip(),
                CLEAN + "\u001A",
                "\n \n" + CLEAN.replace("\n", "\n\n"),
                "# made by T9|w(y)|1\n" + CLEAN.replace("\n", "\n  # note\n#1 note\n"),
                CLEAN.replace("\n", " # note\n"),
                "Trace of run 5 (bank)\n" + CLEAN,
                "thread|op(operand)|site\n" + CLEAN,
                "Run 5\n\nThread | Event | Location\n" + CLEAN,
                "  " + CLEAN.replace("|", " \t| ").replace("\n", " \n  ").replace("w(größe)", "w ( größe )"),
                CLEAN.replace("|", "\u00A0|\u00A0"),
                CLEAN.replace("|w", "|W").replace("acq", "Acq").replace("begin", "BEGIN()"));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void readsEverySpellingAlikeInAnyChunks(String text) {
        for (int chunk : new int[] {1, 2, 7, 1000}) {
            assertThat(read(Traces.inChunks(utf8(text), chunk), null)).isEqualTo(EVENTS);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"ISO-8859-1", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "UTF-32", "X-UTF-32LE-BOM"})
    void findsTheEncoding(String encoding) {
        assertThat(read(Traces.inChunks(CLEAN.getBytes(Charset.forName(encoding)), 3), null))
                .isEqualTo(EVENTS);
    }

    @Test
    void keepsNamesOutsideUtf8Distinct() {
        byte[] text = "T|r(\u0080)|1\nT|r(\u0081)|1\nT|r(\u008D)|1\n".getBytes(StandardCharsets.ISO_8859_1);
        assertThat(read(text)).isEqualTo(whole("T r € @1", "T r \u0081 @1", "T r \u008D @1"));
    }

    @Test
    void keepsEventsBeforeBrokenUtf16() {
        byte[] text = Traces.concat(CLEAN.getBytes(StandardCharsets.UTF_16LE), new byte[] {'T'});
        assertThat(read(text))
                .isEqualTo(new Reading(EVENTS.events(), "byte 96: truncated inside a UTF-16LE character"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " => ",
            value = {
                "T1|w(x) => T1 w x @",
                "T1|w(x)| => T1 w x @",
                "T1|end => T1 end  @",
                "T1|w(x) # note => T1 w x @",
                "Thread #2|r(a b)|in f() #3 => Thread #2 r a b @in f() #3",
                "T1|r(a|b)|operator|(A, B) => T1 r a|b @operator|(A, B)",
                "T6|fork(9)|1 => T6 fork T9 @1",
                "T6|join(9)|1 => T6 join T9 @1",
                "6|fork(9)|1 => 6 fork 9 @1",
                "Timer|fork(9)|1 => Timer fork 9 @1",
                "T6|fork(9a)|1 => T6 fork 9a @1",
                "T6|w(9)|1 => T6 w 9 @1"
            })
    void readsALine(String line, String event) {
        assertThat(read(line)).isEqualTo(whole(event));
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " => ",
            quoteCharacter = '"',
            value = {
                "T1|frob(x)|3 => unknown operation 'frob'",
                "\"  T1|frob(x)|3\" => unknown operation 'frob'",
                "\"  T1|fork T2|3\" => expected thread|op(operand)|site",
                "\"  T1|acq[m]|3\" => expected thread|op(operand)|site",
                "#!gpa => unknown marker '#!gpa'",
                "#!gap of 5 events => unknown marker '#!gap of 5 events'",
                "T1|w|3 => 'w' needs an operand",
                "T1|w()|3 => 'w' needs an operand",
                "T1|w(x => the operand's ')' is missing",
                "|w(x)|3 => the thread is missing",
                "T1 w(x) 3 => expected thread|op(operand)|site, found 'T1 w(x) 3'",
                "T1 w（x） 3 => expected thread|op(operand)|site",
                "T1|w(x)|3T2|r(x)|4 => two events on one line"
            })
    void refusesAMalformedLineAfterTheEventsBeforeIt(String line, String cause) {
        Reading reading = read(CLEAN + "\r\n" + line + "\n" + CLEAN);
        assertThat(reading.events()).isEqualTo(EVENTS.events());
        assertThat(reading.fault()).startsWith("line 5: " + cause);
        assertThat(read(line + "\n" + CLEAN).fault()).startsWith("line 1: " + cause);
    }

    @Test
    void refusesTextThatIsNoTraceAndShowsItSafely() {
        assertThat(read("Dear \u001B[31mreader\nhello\n").fault())
                .isEqualTo("line 1: not a trace: expected thread|op(operand)|site, found 'Dear ?[31mreader'");
        assertThat(read("words\n".repeat(Preamble.MAX_LINES + 1) + CLEAN).fault())
                .startsWith("line 1: not a trace");
        assertThat(read(CLEAN + "title\n").fault()).startsWith("line 4: expected");
        assertThat(read(CLEAN + "\0\0\0\0").fault()).startsWith("line 4: a zero byte");
        assertThat(read("PK\3\4\24\0\0\0\10\0abcdefgh").fault()).contains("not a trace: binary data");
    }

    @Test
    void takesNoEventsAsAnEmptyTrace() {
        assertThat(read("")).isEqualTo(whole());
        assertThat(read("# nothing\n\n")).isEqualTo(whole());
    }

    @Test
    void addsStackLinesToTheSiteAcrossBuffersAndBatches() {
        StringBuilder text = new StringBuilder();
        List<String> expected = new ArrayList<>();
        for (int i = 0; i < 3 * EventBatch.TARGET_SIZE; i++) {
            boolean stack = i % 7 > 3;
            text.append("T1|w(x)|a.cpp:" + i + "\n" + (stack ? "  #0 f(A|B) a.cpp:1\n\n\tat g\n" : ""));
            expected.add("T1 w x @a.cpp:" + i + (stack ? "\n#0 f(A|B) a.cpp:1\nat g" : ""));
        }
        for (int chunk : new int[] {61, Integer.MAX_VALUE}) {
            assertThat(read(Traces.inChunks(utf8(text.toString()), chunk), null))
                    .isEqualTo(new Reading(expected, ""));
        }
    }

    @Test
    void honoursTheMarkers() {
        assertThat(read("a|r(x)|1\n#!gap\nb|w(x)|2\n#!gap\n#!end\n# over\n"))
                .isEqualTo(whole("a r x @1", "gap", "b w x @2", "gap"));
        assertThat(read("a|r(x)|1\n#!end\nb|w(x)|2\n"))
                .isEqualTo(new Reading(List.of("a r x @1"), "line 3: the trace goes on after its #!end"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"#!gap # the buffer was full", "#!GAP", "  #!gap\t"})
    void readsEverySpellingOfAMarker(String marker) {
        assertThat(read("#!/usr/bin/env shortrace\na|r(x)|1\n" + marker + "\nb|w(x)|2\n"))
                .isEqualTo(whole("a r x @1", "gap", "b w x @2"));
    }

    @Test
    void takesAFrameWithABarForAStackLine() {
        assertThat(read("a|r(x)|1\n  open(R|W) a.c:3\n")).isEqualTo(whole("a r x @1\nopen(R|W) a.c:3"));
    }

    @Test
    void limitsLinesAndStacks() {
        String longest = "T|w(x)|" + "s".repeat(Limits.LINE_BYTES - 7);
        assertThat(read(longest + "\r\n").events()).hasSize(1);
        assertThat(read(CLEAN + longest + "s\n").fault()).startsWith("line 4: longer than the limit of 131072");
        assertThat(read(CLEAN + "  frame\n".repeat(20_000)).fault()).contains("stack is over the limit");
    }

    @Test
    void refusesAnEndlessLineWithoutReadingItAll() {
        InputStream endless = new InputStream() {
            @Override
            public int read() {
                return 'x';
            }
        };
        assertThat(read(endless, null).fault()).startsWith("line 1: longer than the limit");
    }

    @Test
    @Timeout(120)
    void deliversEventsWhileThePipeIsStillOpen() throws IOException {
        Pipe pipe = Pipe.open();
        EventBatch batch = new EventBatch();
        OutputStream out = Channels.newOutputStream(pipe.sink());
        out.write(utf8("T1|w(x)|1\n"));
        try (TraceReader reader = TraceInput.read(Channels.newInputStream(pipe.source()), null)) {
            assertThat(reader.read(batch)).isTrue();
            assertThat(Traces.show(batch)).containsExactly("T1 w x @1");
            out.write(utf8("T2|w(x)|2\n"));
            out.close();
            assertThat(reader.read(batch)).isTrue();
            assertThat(Traces.show(batch)).containsExactly("T2 w x @2");
            assertThat(reader.read(batch)).isFalse();
        }
    }
}
