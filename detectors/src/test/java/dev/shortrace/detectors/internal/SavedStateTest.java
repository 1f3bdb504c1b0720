package dev.shortrace.detectors.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.RefusedEventException;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Suppressions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SavedStateTest {
    private static final Path FIXTURES = Path.of("src/test/resources/state");

    /** A fixture holds the state before this event of {@code trace.std}. */
    private static final int FIXTURE_EVENTS = 200;

    /** More rounds make {@link #aForgedStateIsRefusedOrHarmless} a fuzzer. */
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 40);

    private static final int BLOCK_START = 9;

    private static Settings settings(Algorithm algorithm) {
        return Run.settings(algorithm, 100).withSuppressions(new Suppressions(List.of("s0"), Set.of()));
    }

    private static List<Event> trace() throws IOException {
        return Event.parse(Files.readString(FIXTURES.resolve("trace.std")));
    }

    @ParameterizedTest
    @EnumSource
    void versionOneStillOpens(Algorithm algorithm) throws IOException {
        List<Event> trace = trace();
        Run whole = new Run(settings(algorithm)).feed(trace);

        Run run = new Run(settings(algorithm))
                .restore(Files.readAllBytes(FIXTURES.resolve(algorithm.id() + "-v1.bin")))
                .feed(trace.subList(FIXTURE_EVENTS, trace.size()));

        assertThat(run.races).anyMatch(race -> race.first().index() < FIXTURE_EVENTS);
        assertThat(run.races)
                .isEqualTo(whole.races.stream()
                        .filter(race -> race.second().index() >= FIXTURE_EVENTS)
                        .toList());
        assertThat(run.summary()).isEqualTo(whole.summary());
    }

    /** The trace has marks, notes, read locks, deadlocks and many threads, and is cut in an observed group. */
    @Test
    void versionTwoStillOpens() throws IOException {
        List<Event> trace = Event.parse(Files.readString(FIXTURES.resolve("marked.std")));
        int cut = trace.indexOf(Event.of("B", "r+observed", "x", "2"));
        Run whole = new Run(Run.settings(Algorithm.SYNCP, 1000)).feed(trace.subList(0, cut));
        whole.findings.clear();
        whole.feed(trace.subList(cut, trace.size()));

        Run run = new Run(Run.settings(Algorithm.SYNCP, 1000))
                .restore(Files.readAllBytes(FIXTURES.resolve("syncp-v2.bin")))
                .feed(trace.subList(cut, trace.size()));

        assertThat(run.races).anyMatch(Race::confirmed);
        assertThat(run.suspects).anyMatch(suspect -> suspect.first().index() < cut);
        assertThat(run.deadlocks).anyMatch(deadlock -> deadlock.waits().get(0).index() < cut);
        assertThat(run.findings).isEqualTo(whole.findings);
        assertThat(run.summary()).isEqualTo(whole.summary());
    }

    @Test
    void anotherDetectorWindowOrVersionIsRefusedByName() {
        byte[] saved = new Run(Run.settings(Algorithm.HB, 100)).save();

        assertThatThrownBy(() -> new Run(Run.settings(Algorithm.SYNCP, Settings.ALL)).restore(saved))
                .hasMessage("the state was saved with detector hb and window 100"
                        + " and cannot go on with detector syncp and window all");
        saved[4] = 9;
        assertThatThrownBy(() -> new Run(Run.settings(Algorithm.HB, 100)).restore(saved))
                .hasMessageContaining("version 9");
    }

    @Test
    void aSmallerLimitTakesHoldAtOnce() throws IOException {
        Settings settings = Run.settings(Algorithm.SYNCP, Settings.ALL);
        byte[] saved = new Run(settings)
                .feed(RandomTraces.wellFormed(new Random(1), 5000))
                .save();

        Run run = new Run(settings.withMaxState(Settings.MIN_STATE))
                .restore(saved)
                .feed("A|branch()");

        assertThat(run.summary().limits().narrowings()).isPositive();
    }

    @Test
    void everyFlippedBitAndEveryTruncationIsNoticed() throws IOException {
        Run run = new Run(settings(Algorithm.SYNCP)).feed(trace().subList(0, 20));
        byte[] saved = run.save();
        for (int i = 0; i < saved.length; i++) {
            byte[] flipped = saved.clone();
            flipped[i] ^= (byte) (1 << (i % 8));
            byte[] cut = Arrays.copyOf(saved, i);

            assertThatThrownBy(() -> run.restore(flipped)).isInstanceOf(IOException.class);
            assertThatThrownBy(() -> run.restore(cut)).isInstanceOf(IOException.class);
        }
    }

    /** With the checksum made good, only the checks on the contents stand between a forgery and the detector. */
    @ParameterizedTest
    @EnumSource
    void aForgedStateIsRefusedOrHarmless(Algorithm algorithm) {
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            Random random = new Random(round);
            List<Event> trace = switch (round % 8) {
                case 0 -> new MarkedTrace(random, 80).events;
                case 1 -> RandomTraces.nested(random, 160);
                case 2 -> RandomTraces.crowded(random, 110);
                default -> RandomTraces.illFormed(random, 160);
            };
            int cut = trace.size() - 60;
            byte[] saved =
                    new Run(settings(algorithm)).feed(trace.subList(0, cut)).save();
            for (int i = 0; i < 25; i++) {
                try {
                    new Run(settings(algorithm), Run.EAGER)
                            .restore(forged(saved, random))
                            .feedUnchecked(trace.subList(cut, trace.size()))
                            .finish()
                            .summary();
                } catch (IOException | RefusedEventException e) {
                    refused++;
                }
            }
        }
        assertThat(refused).isBetween(ROUNDS, ROUNDS * 24);
    }

    private static byte[] forged(byte[] saved, Random random) {
        ByteBuffer bytes = ByteBuffer.wrap(saved.clone()).order(ByteOrder.LITTLE_ENDIAN);
        int length = saved.length - BLOCK_START - 4;
        int at = BLOCK_START + random.nextInt(length - 4);
        int[] values = {0, -1, Integer.MAX_VALUE, random.nextInt(100), bytes.getInt(at) + random.nextInt(17) - 8};
        bytes.putInt(at, values[random.nextInt(values.length)]);
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.array(), BLOCK_START, length);
        return bytes.putInt(BLOCK_START + length, (int) checksum.getValue()).array();
    }
}
