package dev.shortrace.connectors.trace.rapidbin;

import static dev.shortrace.connectors.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.trace.Traces;
import dev.shortrace.connectors.trace.Traces.Reading;
import dev.shortrace.connectors.trace.file.TraceFormat;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class RapidBinTest {
    /** Written out from the format's description, with every field at its highest once. */
    private static final byte[] FILE = HexFormat.of()
            .parseHex("8400" + "00000008" + "7fffffff" + "8000000000000004"
                    + "0000000000001801"
                    + "000c000000005000"
                    + "000d00000001c001"
                    + "7fffffffffffcfff");

    private static final List<String> EVENTS =
            List.of("T1 begin  @0", "T0 fork T1 @12", "T1 acq L7 @13", "T1023 w V17179869183 @32767");

    @Test
    void readsEachField() {
        assertThat(read(Traces.inChunks(FILE, 5), null)).isEqualTo(new Reading(EVENTS, ""));
    }

    @Test
    void deliversTheEventsBeforeDamage() {
        assertThat(read(Arrays.copyOf(FILE, FILE.length - 1)))
                .isEqualTo(new Reading(
                        EVENTS.subList(0, 3), "byte 42: truncated: the header declares 4 events, and 3 are there"));
        byte[] unknown = FILE.clone();
        unknown[40] |= 0x28;
        assertThat(read(unknown))
                .isEqualTo(new Reading(EVENTS.subList(0, 2), "byte 34: unknown operation 10 in event 2"));
        assertThat(read(Arrays.copyOf(FILE, FILE.length + 1)).fault()).startsWith("byte 50: the file goes on");
        assertThat(read(Arrays.copyOf(FILE, 15)).fault()).isEqualTo("byte 15: truncated in the RapidBin header");
    }

    @Test
    void refusesTextWhenForced() {
        assertThat(read(Traces.inChunks(Traces.writes(9), 99), TraceFormat.RAPIDBIN)
                        .fault())
                .contains("no RapidBin header");
    }

    @Test
    void keepsNumbersThroughManyBatches() throws IOException {
        byte[] text = Traces.writes(20_000);
        assertThat(read(Traces.convert(text, TraceFormat.RAPIDBIN))).isEqualTo(read(text));
    }
}
