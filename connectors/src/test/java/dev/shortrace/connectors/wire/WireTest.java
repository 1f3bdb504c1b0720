package dev.shortrace.connectors.wire;

import static dev.shortrace.connectors.trace.Traces.show;
import static dev.shortrace.connectors.trace.Traces.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.connectors.trace.Limits;
import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.Traces;
import dev.shortrace.connectors.trace.Traces.Reading;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WireTest {
    /** A batch of version 1. Users have stored such bytes, so every release must read them. */
    private static final byte[] VERSION_1 = HexFormat.of()
            .parseHex("f8535242010304003300000000f2052a010000000400000002000000" + "02543102c3a903610a6200"
                    + "012080000f60c000" + "2eda5394");

    private static final byte[] VERSION_2 = HexFormat.of()
            .parseHex("f8535242020004003300000007000000000000000300000003000000"
                    + "02543101780161810204024203040210000402e55cbe7d");

    private static final List<String> EVENTS = List.of("gap", "T1 w é @a\nb", "T1 end  @");

    private final RecordDecoder decoder = new RecordDecoder();
    private final EventBatch batch = new EventBatch();

    @Test
    void readsAndWritesVersion1() throws IOException {
        assertThat(decode(VERSION_1)).isEqualTo(EVENTS);
        assertThat(batch.firstIndex()).isEqualTo(5_000_000_000L);
        assertThat(batch.last()).isTrue();
        assertThat(BatchEncoder.encode(batch)).isEqualTo(VERSION_1);
    }

    @Test
    void readsAndWritesVersion2() throws IOException {
        assertThat(decode(VERSION_2))
                .containsExactly("T1 w+own+lazy x @a", "T1 acq+assumed+try+shared x @a", "T1 note x @a");
        assertThat(BatchEncoder.encode(batch)).isEqualTo(VERSION_2);
    }

    @ParameterizedTest
    @CsvSource({
        "17, unknown operation code 17",
        "0x203, the mark 'shared' needs the mark 'assumed'",
        "0x60, an event cannot be both incidental and assumed",
        "0x106, byte 35: 'vr' has a mark that it cannot have",
        "0x800, byte 35: 'r' has a mark that it cannot have"
    })
    void refusesAnActionThatMeansNothing(int action, String cause) {
        batch.add("T1", action, "x", "a");
        byte[] record = BatchEncoder.encode(batch);
        assertThatThrownBy(() -> decode(record)).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 512, 513, 4096, 4097, 16_384, 16_385, 70_000})
    void roundTripsAtEachWidth(int names) throws IOException {
        EventBatch original = new EventBatch();
        for (int id = 0; id < names; id++) {
            original.names().intern(id == 7 ? "x".repeat(20_000) : Integer.toString(id, 36));
            original.add(id, id % 16, id / 2, id);
        }
        assertThat(decode(BatchEncoder.encode(original))).isEqualTo(show(original));
        original.add(names - 1, Op.END.code() | Actions.OBSERVED, names - 1, names - 1);
        assertThat(decode(BatchEncoder.encode(original))).isEqualTo(show(original));
    }

    @Test
    void splitsABatchThatIsTooLarge() throws IOException {
        EventBatch large = new EventBatch();
        for (int i = 0; i < 50; i++) {
            large.add("T", Op.READ, "x", i + "s".repeat(60_000));
        }
        large.setFirstIndex(100);
        large.setAfterGap(true);
        large.setLast(true);
        assertThatThrownBy(() -> BatchEncoder.encode(large)).isInstanceOf(IllegalArgumentException.class);
        List<String> events = new ArrayList<>();
        long next = 100;
        for (byte[] record : BatchEncoder.encodeSplitting(large)) {
            events.addAll(decode(record));
            assertThat(batch.firstIndex()).isEqualTo(next);
            next += batch.size();
            assertThat(batch.last()).isEqualTo(next == 150);
        }
        assertThat(events).isEqualTo(show(large));
    }

    /** Each byte of these lines and stacks takes three in UTF-8. */
    @Test
    void readersMakeBatchesThatFitARecord() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < 12; i++) {
            String wide = i + "\u0080".repeat(i % 2 == 0 ? 40_000 : Limits.LINE_BYTES - 20);
            text.append("T|w(" + wide + ")|\n s" + wide + "\n");
        }
        byte[] content = text.toString().getBytes(StandardCharsets.ISO_8859_1);
        int events = 0;
        try (TraceReader reader = TraceInput.read(Traces.inChunks(content, 1 << 20), null)) {
            while (reader.read(batch)) {
                assertThat(BatchEncoder.encode(batch).length).isLessThanOrEqualTo(BatchEncoder.MAX_BYTES);
                events += batch.size();
            }
        }
        assertThat(events).isEqualTo(12);
    }

    @Test
    void refusesEveryFlippedBitAndEveryCut() {
        for (int bit = 0; bit < 8 * VERSION_1.length; bit++) {
            byte[] flipped = VERSION_1.clone();
            flipped[bit / 8] ^= (byte) (1 << bit % 8);
            assertThatThrownBy(() -> decode(flipped)).isInstanceOf(TraceFormatException.class);
        }
        for (int length = 1; length < VERSION_1.length; length++) {
            byte[] cut = Arrays.copyOf(VERSION_1, length);
            assertThatThrownBy(() -> decode(cut)).hasMessageContaining("truncated");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "4, 3, 'format version 3, and this release reads versions 1 to 2'",
        "5, 4, flags that this release does not know",
        "6, 9, 4 to 8 bytes",
        "11, 127, over the limit of 1048576",
        "19, 128, out of range",
        "23, 127, the count is wrong",
        "27, 255, too short for",
        "28, 100, name 0 runs past",
        "32, 255, name 1 is not UTF-8",
        "40, 255, a name that the batch does not have"
    })
    void refusesAFaultyProducer(int offset, int value, String cause) {
        byte[] faulty = VERSION_1.clone();
        faulty[offset] = (byte) value;
        assertThatThrownBy(() -> decode(Batches.withChecksum(faulty))).hasMessageContaining(cause);
    }

    @Test
    void refusesRecordsThatAreNullOrTooLarge() {
        assertThatThrownBy(() -> decode(null)).hasMessage("the record has no value");
        assertThatThrownBy(() -> decode(new byte[Limits.RECORD_BYTES + 1])).hasMessageContaining("over the limit");
    }

    @Test
    void readsTextAsInAFile() throws IOException {
        byte[] text = Traces.concat(utf8("Title\r\n#!gap\nT6|FORK(9)\n  caller\n"), Traces.writes(20_000));
        assertThat(decode(text)).isEqualTo(Traces.read(text).events());
        assertThat(batch.firstIndex()).isEqualTo(EventBatch.UNNUMBERED);
        assertThatThrownBy(() -> decode(utf8("a|r(x)\n#!gap\nb|r(x)"))).hasMessageContaining("must come before");
        assertThatThrownBy(() -> decode(utf8("nonsense"))).hasMessageStartingWith("line 1: not a trace");
    }

    @Test
    void carriesNothingFromOneTextToTheNext() throws IOException {
        assertThat(decode(utf8("a|r(x)|1\n#!end"))).containsExactly("a r x @1");
        assertThat(batch.last()).isTrue();
        assertThatThrownBy(() -> decode(utf8("b|w(y)\n  caller\n?"))).hasMessageStartingWith("line 3");
        assertThat(decode(utf8("  caller"))).isEmpty();
        assertThat(decode(utf8("x|r(a)|1"))).containsExactly("x r a @1");
        assertThat(batch.last()).isFalse();
    }

    @Test
    void readsAFileUpToItsTruncation() throws IOException {
        decode(VERSION_1);
        batch.setLast(false);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (TraceFileWriter writer = new TraceFileWriter(out)) {
            writer.write(batch);
        }
        byte[] file = out.toByteArray();
        assertThat(Traces.read(file)).isEqualTo(new Reading(EVENTS, ""));
        for (int length = VERSION_1.length; length < file.length; length++) {
            Reading reading = Traces.read(Arrays.copyOf(file, length));
            assertThat(reading.events()).isEqualTo(EVENTS);
            assertThat(reading.fault()).startsWith("byte " + VERSION_1.length + ": truncated");
        }
        assertThat(Traces.read(Traces.concat(file, file)).fault()).contains("goes on after the end");
    }

    private List<String> decode(byte[] record) throws TraceFormatException {
        decoder.decode(record, batch);
        return show(batch);
    }
}
