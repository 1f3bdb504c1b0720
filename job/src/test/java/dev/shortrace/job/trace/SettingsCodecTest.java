package dev.shortrace.job.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Suppressions;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SettingsCodecTest {
    private static final String VERSION_2 =
            "02" + "0000000573796e6370" + "00000000000f4240" + "0000000010000000" + "0000" + "000000010000000161"
                    + "000000010000000162" + "000000010000000163" + "000000010000000164" + "000000010000000165";

    @Test
    void readsAndWritesEveryKindOfSuppression() throws IOException {
        Settings settings = Settings.DEFAULT.withSuppressions(
                new Suppressions(List.of("a"), Set.of("b"), List.of("c"), List.of("d"), Set.of("e")));

        assertThat(HexFormat.of().formatHex(SettingsCodec.encode(settings))).isEqualTo(VERSION_2);
        assertThat(SettingsCodec.decode(HexFormat.of().parseHex(VERSION_2))).isEqualTo(settings);
    }
}
