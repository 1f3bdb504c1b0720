package dev.shortrace.connectors.trace.text;

import static dev.shortrace.connectors.trace.Traces.read;
import static dev.shortrace.connectors.trace.Traces.whole;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.trace.Traces.Reading;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CsvTest {
    private static final String CLEAN = "start(T1),,\nfork(2),,\n,w(a[0]),\n,,sync(s)\n,,r(f(x))\n";
    private static final Reading EVENTS =
            whole("T0 fork T1 @", "T0 fork T2 @", "T1 w a[0] @", "T2 vr s @", "T2 vw s @", "T2 r f(x) @");

    static Stream<String> spellings() {
        return Stream.of(
                CLEAN,
                CLEAN.replace(',', ';'),
                CLEAN.replace("\n", ",checked (twice)\n"),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(",", " ,\t"),
                CLEAN.replace(",\n", "\n"),
                "\"" + CLEAN.strip().replace(",", "\",\"").replace("\n", "\"\r\n\"") + "\"",
                "\uFEFFsep=,\nRun 5 (bank),,\nT0,T1,T2\n" + CLEAN,
                "# note\n" + CLEAN.replace("\n", "\n,,\n\n"),
                CLEAN.replace("\n", " # note, twice\n"),
                CLEAN.replace("start", "START").replace("sync", "Sync").replace("w(a[0])", "W ( a[0] )"));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void readsEverySpellingAlike(String text) {
        assertThat(read(text)).isEqualTo(EVENTS);
    }

    @Test
    void followsAHeaderThatNamesTheThreads() {
        assertThat(read("T1,T0\n,start(T1)\nw(x),\n")).isEqualTo(whole("T0 fork T1 @", "T1 w x @"));
        assertThat(read("main;worker\nstart(worker);\n;w(x)\n")).isEqualTo(whole("T0 fork T1 @", "T1 w x @"));
        assertThat(read("T1,T2\n,,w(x)\n").fault()).isEqualTo("line 2: the header names no thread for this column");
    }

    @Test
    void aForkMeansTheColumnThatItsOperandHeads() {
        assertThat(read("T1,T2 # the threads\nstart(T2),\n,w(x)\n")).isEqualTo(whole("T1 fork T2 @", "T2 w x @"));
        assertThat(read("T1,T2,notes\nstart(T2),,\n,w(x),\n")).isEqualTo(whole("T0 fork T1 @", "T1 w x @"));
        assertThat(read("1,2\nstart(2),\n,w(x)\n")).isEqualTo(whole("T0 fork T1 @", "T1 w x @"));
        assertThat(read("Run,2\nstart(2),,\n,,w(x)\n")).isEqualTo(whole("T0 fork T2 @", "T2 w x @"));
    }

    @Test
    void doesNotTakeADamagedFirstRowForATitle() {
        assertThat(read("start（T1）,\n" + CLEAN).fault()).startsWith("line 1: expected op(operand)");
        assertThat(read("T0,T1,T2\nstrat T1,,\n" + CLEAN).fault()).startsWith("line 2: expected op(operand)");
    }

    @Test
    void readsQuotedOperands() {
        assertThat(read(",\"w(m[1,\"\"k\"\"])\"\n")).isEqualTo(whole("T1 w m[1,\"k\"] @"));
    }

    @Test
    void refusesAMalformedRow() {
        assertThat(read(CLEAN + "r(x),w(y),\n"))
                .isEqualTo(new Reading(EVENTS.events(), "line 6: more than one event in the row"));
        assertThat(read(CLEAN + ",frob(x),\n").fault()).isEqualTo("line 6: unknown operation 'frob'");
        assertThat(read(",frob(x),\n" + CLEAN).fault()).isEqualTo("line 1: unknown operation 'frob'");
        assertThat(read(CLEAN + ",w(x").fault()).startsWith("line 6: expected op(operand)");
        assertThat(read(CLEAN + ",w,").fault()).startsWith("line 6: 'w' needs an operand");
    }
}
