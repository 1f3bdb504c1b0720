package dev.shortrace.connectors.trace.file;

import static dev.shortrace.connectors.trace.Traces.compress;
import static dev.shortrace.connectors.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.trace.Traces;
import dev.shortrace.connectors.trace.Traces.Reading;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompressionTest {
    private static final byte[] TEXT = Traces.writes(100);

    @ParameterizedTest
    @ValueSource(strings = {".gz", ".zst", ".xz", ".bz2"})
    void readsAnyFormatAndEncodingInside(String suffix) throws IOException {
        byte[] wide = new String(TEXT, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_16);
        for (byte[] content : List.of(
                TEXT, wide, Traces.convert(TEXT, TraceFormat.RAPIDBIN), Traces.convert(TEXT, TraceFormat.BINARY))) {
            assertThat(read(compress(content, suffix))).isEqualTo(read(TEXT));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {".gz", ".zst", ".xz", ".bz2"})
    void readsConcatenatedStreamsFromASlowPipe(String suffix) throws IOException {
        byte[] twice = Traces.concat(compress(TEXT, suffix), compress(TEXT, suffix));
        assertThat(read(Traces.inChunks(twice, 1), null)).isEqualTo(read(Traces.concat(TEXT, TEXT)));
    }

    @ParameterizedTest
    @ValueSource(strings = {".gz", ".zst", ".xz", ".bz2"})
    void noticesEveryTruncationAndKeepsTheStreamBeforeIt(String suffix) throws IOException {
        byte[] first = compress(TEXT, suffix);
        byte[] second = compress(Traces.writes(2), suffix);
        for (int kept = 1; kept < second.length; kept++) {
            Reading reading = read(Traces.concat(first, Arrays.copyOf(second, kept)));
            assertThat(reading.fault()).as("%d bytes kept", kept).containsPattern("after \\d+ decompressed bytes: the");
            assertThat(reading.events())
                    .as("%d bytes kept", kept)
                    .containsAll(read(TEXT).events());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {".gz", ".zst", ".xz", ".bz2"})
    void noticesCorruption(String suffix) throws IOException {
        byte[] packed = compress(TEXT, suffix);
        packed[packed.length / 2] ^= 4;
        assertThat(read(packed).fault()).isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {".gz", ".zst", ".xz", ".bz2"})
    void readsMoreThanItsBuffersHold(String suffix) throws IOException {
        byte[] text = Traces.writes(20_000);
        assertThat(read(compress(text, suffix))).isEqualTo(read(text));
    }

    @Test
    void givesWhatATruncatedGzipFileHolds() throws IOException {
        byte[] packed = compress(TEXT, ".gz");
        Reading reading = read(Arrays.copyOf(packed, packed.length - 30));
        assertThat(reading.fault()).endsWith("the gzip data is truncated");
        assertThat(reading.events()).hasSizeBetween(80, 99);
    }

    @Test
    void refusesDataThatNeedsTooMuchMemory() throws IOException {
        byte[] zstdWithWindowOf1GiB = {0x28, (byte) 0xB5, 0x2F, (byte) 0xFD, 0, (byte) 0xA0, 1, 0, 0};
        assertThat(read(zstdWithWindowOf1GiB).fault()).contains("zstd data is over the memory limit");

        byte[] xz = compress(TEXT, ".xz");
        int blockHeader = 12;
        xz[blockHeader + 4] = 36;
        CRC32 crc = new CRC32();
        crc.update(xz, blockHeader, 8);
        ByteBuffer.wrap(xz).order(ByteOrder.LITTLE_ENDIAN).putInt(blockHeader + 8, (int) crc.getValue());
        assertThat(read(xz).fault()).contains("xz data is over the memory limit");
    }
}
