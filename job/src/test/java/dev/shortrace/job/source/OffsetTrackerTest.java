package dev.shortrace.job.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class OffsetTrackerTest {
    private long oldest;
    private final OffsetTracker tracker = new OffsetTracker(partition -> oldest);

    @Test
    void aHoleIsALossOnlyIfRetentionReachesIntoIt() throws IOException {
        assertThat(loses(tracker, 0)).isFalse();
        oldest = 1;
        assertThat(loses(tracker, 3)).isFalse();
        oldest = 5;
        assertThat(loses(tracker, 5)).isTrue();
        assertThat(loses(tracker, 6)).isFalse();
    }

    @Test
    void soIsALateStartAndAPartitionThatGoesBack() throws IOException {
        assertThat(loses(tracker, 40)).isTrue();
        assertThat(loses(tracker, 0)).isTrue();
        assertThat(tracker.position(0).losses).isEqualTo(2);
    }

    @Test
    void theLatestOfSeveralSubtasksCopiesIsRestored() throws IOException {
        loses(tracker, 40);
        List<long[]> stale = tracker.save();
        loses(tracker, 0);
        loses(tracker, 1);
        List<long[]> rows = new ArrayList<>(stale);
        rows.addAll(tracker.save());
        rows.addAll(stale);

        OffsetTracker restored = new OffsetTracker(partition -> oldest);
        restored.restore(rows);

        assertThat(loses(restored, 2)).isFalse();
        assertThat(restored.position(0).losses).isEqualTo(2);
    }

    private static boolean loses(OffsetTracker tracker, long offset) throws IOException {
        return tracker.advance(tracker.position(0), new EventRecord(null, null, 0, offset, 0, null));
    }
}
