package dev.shortrace.connectors.wire;

import static dev.shortrace.connectors.trace.Traces.show;
import static dev.shortrace.connectors.trace.Traces.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.EventBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BatchBuilderTest {
    private final BatchBuilder builder = new BatchBuilder();

    @Test
    void aNameThatIsGivenTwiceIsOneName() throws TraceFormatException {
        int thread = name("T1");
        int none = name("");
        builder.add(thread, Op.WRITE.code(), name("é"), none);
        builder.add(name("T1"), Op.READ.code(), name("é"), name("a"));

        EventBatch batch = decode(builder.build(7, true));

        assertThat(show(batch)).containsExactly("gap", "T1 w é @", "T1 r é @a");
        assertThat(batch.operand(1)).isEqualTo(batch.operand(0));
        assertThat(batch.firstIndex()).isEqualTo(7);
        assertThat(decode(builder.build(9, false)).names().size()).isZero();
    }

    @Test
    void numbersAreDecimal() throws TraceFormatException {
        List<Long> numbers = new ArrayList<>(List.of(Long.MAX_VALUE, 10_000_000_000_000_001L));
        SplittableRandom random = new SplittableRandom(1);
        for (long i = 0; i < 10_000; i++) {
            numbers.add(i % 2 == 0 ? i : i * 10_001);
        }
        for (int i = 0; i < 5000; i++) {
            numbers.add(random.nextLong() >>> random.nextInt(1, 64));
        }
        for (long number : numbers) {
            int name = builder.start(utf8("x")).append('@').append(number).name();
            builder.add(name, Op.READ.code(), name, name);
        }

        EventBatch batch = decode(builder.build(0, false));

        for (int i = 0; i < numbers.size(); i++) {
            assertThat(batch.names().text(batch.operand(i))).isEqualTo("x@" + numbers.get(i));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 127, 128, 16_383, 16_384, BatchBuilder.LONGEST_TEXT})
    void aFullBatchFitsARecord(int length) throws TraceFormatException {
        String text = "x".repeat(length);
        while (!builder.isFull()) {
            int name = name(text);
            builder.add(name, Op.READ.code(), name, name);
        }
        String wide = "€".repeat(BatchBuilder.LONGEST_TEXT);
        builder.add(name(wide), Op.WRITE.code(), name(wide), name(wide));
        int size = builder.size();

        byte[] record = builder.build(0, false);

        assertThat(record.length).isLessThanOrEqualTo(BatchEncoder.MAX_BYTES);
        EventBatch batch = decode(record);
        assertThat(batch.size()).isEqualTo(size);
        assertThat(batch.names().text(batch.site(size - 2))).isEqualTo(text);
        assertThat(batch.names().text(batch.site(size - 1))).isEqualTo("€".repeat(BatchBuilder.LONGEST_TEXT / 3));
    }

    private int name(String text) {
        return builder.start(utf8(text)).name();
    }

    private static EventBatch decode(byte[] record) throws TraceFormatException {
        EventBatch batch = new EventBatch();
        BatchDecoder.decode(record, record.length, 0, batch);
        return batch;
    }
}
