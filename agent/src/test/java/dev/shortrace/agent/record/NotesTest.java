package dev.shortrace.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.events.Actions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class NotesTest {
    private final Notes notes = new Notes();
    private final TextEventQueue queue = new TextEventQueue();
    private final AtomicLong count = new AtomicLong();

    @Test
    void notesAreSentFirstThenOnAChangeAndAgainEachMinute() {
        notes.add("sync", () -> "all");
        notes.addCounter("holds", count::get);

        assertThat(sentAt(0)).containsExactly("sync=all");
        count.set(3);
        assertThat(sentAt(1)).isEmpty();
        assertThat(sentAt(2)).containsExactly("holds=3");
        assertThat(sentAt(59)).isEmpty();
        assertThat(sentAt(60)).containsExactly("sync=all", "holds=3");
    }

    @Test
    void notesDoNotPileUpWhileTheDestinationIsAway() {
        notes.addCounter("holds", count::get);
        for (int second = 0; second < 1000; second++) {
            count.incrementAndGet();
            notes.sendDue(queue, TimeUnit.SECONDS.toNanos(second));
            queue.drainTo(group -> false);
        }

        assertThat(sentAt(1000)).containsExactly("holds=1");
        assertThat(sentAt(1001)).containsExactly("holds=1000");
    }

    @Test
    void aLongValueIsCutAndAFailingSupplierCostsOnlyItsNote() {
        notes.add("broken", () -> Long.parseLong("x"));
        notes.add("long", () -> "x".repeat(5000));

        assertThat(sentAt(0)).containsExactly("long=" + "x".repeat(Notes.LONGEST_VALUE - 3) + "...");
    }

    @Test
    void theQueueIsBoundedAndCountsWhatItRefuses() {
        assertThat(queue.add(groupOf(TextEvent.LARGEST_GROUP))).isFalse();
        int taken = 0;
        while (taken < 100 && queue.add(groupOf(TextEvent.LARGEST_GROUP - 100))) {
            taken++;
        }

        assertThat(taken).isEqualTo(4);
        assertThat(queue.dropped()).isEqualTo(2);
    }

    private static List<TextEvent> groupOf(int length) {
        return List.of(new TextEvent("t", Actions.NOTE, "key", "x".repeat(length)));
    }

    private List<String> sentAt(int second) {
        notes.sendDue(queue, TimeUnit.SECONDS.toNanos(second));
        List<TextEvent> sent = new ArrayList<>();
        queue.drainTo(sent::addAll);
        return sent.stream().map(note -> note.operand() + "=" + note.site()).toList();
    }
}
