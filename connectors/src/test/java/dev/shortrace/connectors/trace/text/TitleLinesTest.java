package dev.shortrace.connectors.trace.text;

import static dev.shortrace.connectors.trace.Traces.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.Traces;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TitleLinesTest {
    private static final String EVENT = "T1|w(x)|1\n";

    private final EventBatch batch = new EventBatch();

    @TempDir
    Path folder;

    @Test
    void notesEachTitleOfStdOnce() throws IOException {
        assertThat(notes("T0 fork T1\n\n# comment\nmain|aquire|m\n" + EVENT + " T2 | w(x)\n" + EVENT))
                .containsExactly(
                        "line 1: skipped as a title: expected thread|op(operand)|site, found 'T0 fork T1'",
                        "line 4: skipped as a title: expected thread|op(operand)|site, found 'main|aquire|m'");
    }

    @Test
    void notesATitleOfCsv() throws IOException {
        assertThat(notes("start T1,\n,w(x)\n,r(x)\n"))
                .containsExactly("line 1: skipped as a title: expected op(operand) in one cell, found 'start T1,'");
    }

    @ParameterizedTest
    @ValueSource(strings = {EVENT, "thread|op(operand)|site\n" + EVENT, "T0,T1\n,w(x)\n"})
    void saysNothingOfAHeader(String text) throws IOException {
        assertThat(notes(text)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"T0 fork T1", "main|aquire|m", "T0,frok(T1),3", "k(T1)"})
    void refusesARecordWhoseTitleMayBeAnEvent(String line) {
        assertThatThrownBy(() -> new StdRecords().parse(utf8(line + "\n" + EVENT), batch))
                .hasMessageStartingWith("line 1: ");
    }

    @Test
    void takesARecordWithAHeader() throws IOException {
        new StdRecords().parse(utf8("Thread | Event | Location\n" + EVENT), batch);

        assertThat(Traces.show(batch)).containsExactly("T1 w x @1");
    }

    private List<String> notes(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("trace"), text);
        List<String> notes = new ArrayList<>();
        int events = 0;
        try (TraceReader reader = new TraceInput(file.toString(), null).open(notes::add)) {
            while (reader.read(batch)) {
                events += batch.size();
            }
        }
        assertThat(events).isPositive();
        return notes;
    }
}
