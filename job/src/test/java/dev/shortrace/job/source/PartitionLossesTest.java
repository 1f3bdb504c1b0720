package dev.shortrace.job.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PartitionLossesTest {
    private final PartitionLosses partitions = new PartitionLosses();

    @Test
    void onlyAFirstStartInMidPartitionMissesRecords() {
        assertThat(partitions.begin(0, 0)).isFalse();
        assertThat(partitions.begin(0, 7)).isFalse();
        assertThat(partitions.begin(1, 40)).isTrue();
        assertThat(partitions.begin(1, 50)).isFalse();

        assertThat(partitions.of(0).count).isZero();
        assertThat(partitions.of(1).count).isEqualTo(1);
    }

    @Test
    void theLatestOfSeveralSubtasksCopiesIsRestored() throws IOException {
        partitions.begin(0, 40);
        partitions.of(0).millisSinceResuming(9000);
        List<long[]> stale = new ArrayList<>(partitions.save());
        partitions.of(0).add();
        stale.addAll(partitions.save());
        partitions.of(0).millisSinceResuming(1000);
        List<long[]> rows = new ArrayList<>(stale);
        rows.addAll(partitions.save());
        rows.addAll(stale);

        PartitionLosses restored = new PartitionLosses();
        restored.restore(rows);

        assertThat(restored.begin(0, 60)).isFalse();
        assertThat(restored.of(0).count).isEqualTo(2);
        assertThat(restored.of(0).millisSinceResuming(1500)).isEqualTo(500);
    }

    @Test
    void rowsOfBothVersionsAreReadAndALaterOneIsRefused() throws IOException {
        partitions.restore(List.of(new long[] {1, 3, 5, 77, 1000}, new long[] {2, 4, 6, 2000}));

        assertThat(partitions.save()).containsExactly(new long[] {2, 3, 5, 1000}, new long[] {2, 4, 6, 2000});
        assertThatThrownBy(() -> partitions.restore(List.of(new long[] {3})))
                .hasMessageContaining("has version 3 of a partition's losses");
    }
}
