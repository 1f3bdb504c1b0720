package dev.shortrace.job.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LossWatchTest {
    private long oldest;
    private final LossWatch watch = new LossWatch(partition -> oldest);

    @Test
    void aHoleIsALossOnlyIfRetentionReachesIntoIt() throws IOException {
        assertThat(loses(watch, 0)).isFalse();
        oldest = 1;
        assertThat(loses(watch, 3)).isFalse();
        oldest = 5;
        assertThat(loses(watch, 5)).isTrue();
        assertThat(loses(watch, 6)).isFalse();
    }

    @Test
    void soIsALateStartAndAPartitionThatGoesBack() throws IOException {
        assertThat(loses(watch, 40)).isTrue();
        assertThat(loses(watch, 0)).isTrue();
        assertThat(watch.position(0).losses).isEqualTo(2);
    }

    @Test
    void theLatestOfSeveralSubtasksCopiesIsRestored() throws IOException {
        loses(watch, 40);
        List<long[]> stale = watch.save();
        loses(watch, 0);
        loses(watch, 1);
        List<long[]> rows = new ArrayList<>(stale);
        rows.addAll(watch.save());
        rows.addAll(stale);

        LossWatch restored = new LossWatch(partition -> oldest);
        restored.restore(rows);

        assertThat(loses(restored, 2)).isFalse();
        assertThat(restored.position(0).losses).isEqualTo(2);
    }

    private static boolean loses(LossWatch watch, long offset) throws IOException {
        return watch.advance(watch.position(0), new Arrival(null, null, 0, offset, 0, null));
    }
}
