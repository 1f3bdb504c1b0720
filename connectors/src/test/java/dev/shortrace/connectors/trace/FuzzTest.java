package dev.shortrace.connectors.trace;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded mutation of valid inputs. For a long run, set {@code -Dfuzz.rounds=1000000 -Dfuzz.seed=N}. */
class FuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 1500);
    private static final long SEED = Long.getLong("fuzz.seed", 1);
    private static final byte[] TELLING = Traces.utf8("|()\n\r \t#,;\"@09T\0é\u00A0\uFEFF");

    /** Above the fixed buffers of the readers. An xz stream may also ask for its dictionary. */
    private static final long MAX_ALLOCATION = 16 << 20;

    private static final long MAX_DICTIONARY = 66 << 20;

    @ParameterizedTest
    @EnumSource(FuzzTarget.class)
    void survivesMutations(FuzzTarget target) throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Random random = new Random(SEED);
        List<byte[]> seeds = target.seeds();
        for (byte[] seed : seeds) {
            assertThat(target.check(seed)).isTrue();
        }
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            byte[] input = seeds.get(random.nextInt(seeds.size()));
            for (int changes = 1 + random.nextInt(4); changes > 0 && input.length > 0; changes--) {
                input = mutate(input, random);
            }
            long before = threads.getCurrentThreadAllocatedBytes();
            try {
                refused += target.check(input) ? 0 : 1;
                assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                        .isLessThan(MAX_ALLOCATION + (target == FuzzTarget.CONTENT ? MAX_DICTIONARY : 0));
            } catch (RuntimeException | AssertionError failure) {
                throw new AssertionError("on " + HexFormat.of().formatHex(input), failure);
            }
        }
        assertThat(refused).isBetween(1, ROUNDS - 1);
    }

    private static byte[] mutate(byte[] input, Random random) {
        int at = random.nextInt(input.length);
        int from = random.nextInt(input.length);
        byte[] head = Arrays.copyOf(input, at);
        byte[] telling = {TELLING[random.nextInt(TELLING.length)]};
        byte[] any = {(byte) (random.nextBoolean() ? random.nextInt() : input[at] ^ 1 << random.nextInt(8))};
        return switch (random.nextInt(6)) {
            case 0 -> Traces.concat(head, telling, tail(input, at));
            case 1 -> Traces.concat(head, telling, tail(input, at + 1));
            case 2, 3 -> Traces.concat(head, any, tail(input, at + 1));
            case 4 -> Traces.concat(head, tail(input, at + 1 + random.nextInt(8)));
            default -> Traces.concat(head, tail(input, from));
        };
    }

    private static byte[] tail(byte[] input, int from) {
        return Arrays.copyOfRange(input, Math.min(from, input.length), input.length);
    }
}
