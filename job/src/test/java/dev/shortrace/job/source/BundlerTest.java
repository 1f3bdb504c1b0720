package dev.shortrace.job.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Settings;
import dev.shortrace.job.Specs;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BundlerTest {
    private OneInputStreamOperatorTestHarness<EventRecord, Bundle> harness;

    @BeforeEach
    void start() throws Exception {
        harness = new OneInputStreamOperatorTestHarness<>(new Bundler(Specs.of(Settings.DEFAULT, 0)));
        harness.setup(Types.POJO(Bundle.class)
                .createSerializer(harness.getExecutionConfig().getSerializerConfig()));
        harness.open();
    }

    @AfterEach
    void stop() throws Exception {
        harness.close();
    }

    @Test
    void recordsWaitNoLongerThanTheNextBarrierOrTimer() throws Exception {
        send("b", 0, 0);
        send("a", 0, 1);
        send("b", 0, 2);
        assertThat(bundles()).isEmpty();
        harness.prepareSnapshotPreBarrier(1);
        assertThat(bundles()).containsExactly("b 0 [0, 2]", "a 0 [1]");

        send("b", 0, 3);
        harness.setProcessingTime(1000);
        assertThat(bundles()).endsWith("b 0 [3]");
    }

    @Test
    void aBundleNeverMixesPartitions() throws Exception {
        send("a", 0, 0);
        send("a", 1, 0);
        send("a", 0, 1);
        harness.prepareSnapshotPreBarrier(1);

        assertThat(bundles()).containsExactly("a 0 [0]", "a 1 [0]", "a 0 [1]");
    }

    @Test
    void keysThatAreNotTextStayApart() throws Exception {
        byte[][] keys = {{(byte) 0xFE}, {(byte) 0xFF}, null, new byte[5000], "\uFFFD".getBytes(UTF_8)};
        for (int i = 0; i < keys.length; i++) {
            harness.processElement(EventRecord.data(keys[i], null, 0, i, 0, null), 0);
        }
        harness.prepareSnapshotPreBarrier(1);

        assertThat(bundles()).containsExactly("0xfe 0 [0]", "0xff 0 [1]", " 0 [2, 3]", "\uFFFD 0 [4]");
    }

    @Test
    void aLateStartCastsDoubtOnlyOnTracesHeardWithinTheIdleTime() throws Exception {
        long idle = Specs.IDLE.toMillis();
        harness.processElement(EventRecord.start(0, 40), 0);
        harness.processElement(EventRecord.data(new byte[] {'a'}, null, 0, 40, 7, null), 0);
        harness.processElement(EventRecord.data(new byte[] {'b'}, null, 0, 41, 7 + idle, null), 0);
        harness.processElement(EventRecord.data(new byte[] {'c'}, null, 0, 42, 8 + idle, null), 0);
        harness.prepareSnapshotPreBarrier(1);

        assertThat(harness.extractOutputValues()).map(Bundle::nearLoss).containsExactly(true, true, false);
    }

    private void send(String trace, int partition, long offset) throws Exception {
        harness.processElement(EventRecord.data(trace.getBytes(UTF_8), new byte[1], partition, offset, 0, null), 0);
    }

    private List<String> bundles() {
        return harness.extractOutputValues().stream()
                .map(bundle -> bundle.trace() + " " + bundle.partition() + " " + Arrays.toString(bundle.offsets()))
                .toList();
    }
}
