package dev.shortrace.agent.sink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.connectors.wire.BatchBuilder;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Notes neither make a gap nor cut one in two. The outbox's thread starts last, so until then nothing leaves. */
class OutboxTest {
    private final BatchBuilder builder = new BatchBuilder();
    private Path file;
    private Outbox outbox;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        file = folder.resolve("trace.srb");
        outbox = new Outbox(new FileSink(file), false);
    }

    @Test
    void aNoteGoesBeforeTheGapBetweenBurstsAndMakesNoneAtEitherEnd() throws IOException {
        note("");
        outbox.gap();
        write(0);
        outbox.gap();
        note("");
        write(0);
        outbox.gap();
        note("");

        assertThat(batches()).containsExactly("0 note", "1 w", "2 note", "gap 3 w", "4 note");
    }

    @Test
    void aNoteHasRoomWhenEventsAreDroppedAndGoesBeforeThem() throws IOException {
        int sent = -1;
        for (; outbox.dropped() == 0; sent++) {
            write(100_000);
        }
        note("");
        write(0);

        assertThat(batches()).endsWith(sent - 1 + " w", sent + " note", "gap " + (sent + 2) + " w");
    }

    @Test
    void theRoomForNotesIsBounded() {
        String value = "x".repeat(300_000);

        assertThat(List.of(note(value), note(value), note(value), note(value)))
                .containsExactly(true, true, true, false);
    }

    private void write(int nameLength) {
        int name = builder.start(new byte[nameLength]).append('x').name();
        builder.add(name, Op.WRITE.code(), name, name);
        outbox.take(builder);
    }

    private boolean note(String value) {
        EventBatch batch = new EventBatch();
        batch.add("shortrace", Actions.NOTE, "key", value);
        return outbox.offerBeforeGap(batch);
    }

    private List<String> batches() throws IOException {
        outbox.end(false);
        outbox.begin();
        assertThat(outbox.awaitEnd(Duration.ofMinutes(1))).isTrue();
        List<String> batches = new ArrayList<>();
        try (TraceReader reader = new TraceInput(file.toString(), null).open()) {
            for (EventBatch batch = new EventBatch(); reader.read(batch) && batch.size() > 0; ) {
                batches.add(
                        (batch.afterGap() ? "gap " : "") + batch.firstIndex() + " " + Actions.spell(batch.action(0)));
            }
        }
        return batches;
    }
}
