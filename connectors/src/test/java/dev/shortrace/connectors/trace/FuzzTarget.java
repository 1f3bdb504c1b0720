package dev.shortrace.connectors.trace;

import static dev.shortrace.connectors.trace.Traces.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.trace.Traces.Reading;
import dev.shortrace.connectors.trace.file.TraceFormat;
import dev.shortrace.connectors.wire.BatchEncoder;
import dev.shortrace.connectors.wire.Batches;
import dev.shortrace.connectors.wire.RecordDecoder;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What is fuzzed: inputs to start from, and what must hold for any bytes at all. */
public enum FuzzTarget {
    STD,
    CSV,
    ROADRUNNER,
    RAPIDBIN,
    BINARY,
    /** Detection, encodings and compression. */
    CONTENT,
    /** Events records, with the checksum of a binary one mended so that the rest is reached. */
    RECORD;

    private static final String PLAIN = "T1|fork(2)|1\nT2|acq(L1)|2\nT2|w(V20ee188a[24])|a.cpp:3\nT2|begin|4\n";
    private static final String MESSY = "Run\nthread|op|site\n#!gap\n" + PLAIN + " #0 f()\r\n T3 | R(é) # c\n#!end\n";

    /** Marks and notes, for which a batch needs version 2. */
    private static final String MARKED = "T1|note(own)|com.acme\nT1|acq+own+try(L1)|1\nT1|w+own+init(x)|A.f\n  @in p\n"
            + "T2|vr+incidental(q)|pool\nT2|acq+assumed+shared(L2)|2\nT2|r+observed(x)|3\nT2|end+observed|\n#!end\n";

    private final RecordDecoder decoder = new RecordDecoder();

    public List<byte[]> seeds() throws IOException {
        return switch (this) {
            case STD -> List.of(utf8(PLAIN), utf8(MESSY), utf8(MARKED));
            case CSV -> List.of(utf8("T0;T1\nstart(1);\n;\"w(a\"\"b)\"\n\tsync(s)\n,,enter # c\n"));
            case ROADRUNNER ->
                List.of(utf8("[rr]\n@ Start(0,1)\n@ Start(0,1)\n@ Wait(1,@01)\n@ AWr(1,@02[1])[1 -> 2]  s  A.java:1\n"
                        + "@ Barrier(1,@03,Exit)\n@ Join(0,1)\n@ Join(0,1)\n@ VRd(0,x)  s\n"));
            case RAPIDBIN -> List.of(Traces.convert(utf8(PLAIN), TraceFormat.RAPIDBIN));
            case BINARY ->
                List.of(
                        Traces.convert(utf8(MESSY), TraceFormat.BINARY),
                        Traces.convert(utf8(MARKED), TraceFormat.BINARY));
            case RECORD -> {
                List<byte[]> seeds = new ArrayList<>(List.of(utf8(MESSY), utf8(MARKED)));
                for (byte[] file : BINARY.seeds()) {
                    seeds.add(Arrays.copyOf(file, file.length - BatchEncoder.endMarker(0).length));
                }
                yield seeds;
            }
            case CONTENT -> {
                List<byte[]> seeds = new ArrayList<>(List.of(MESSY.getBytes(StandardCharsets.UTF_16)));
                for (FuzzTarget target : List.of(STD, CSV, ROADRUNNER, RAPIDBIN, BINARY)) {
                    seeds.addAll(target.seeds());
                }
                for (String suffix : List.of(".gz", ".zst", ".xz", ".bz2")) {
                    seeds.add(Traces.compress(utf8(MESSY), suffix));
                }
                yield seeds;
            }
        };
    }

    /** Returns whether the input was accepted. Anything thrown is a fault of the product. */
    public boolean check(byte[] input) throws IOException {
        if (this == RECORD) {
            return checkRecord(
                    input.length > 0 && input[0] == (byte) 0xF8 ? Batches.withLengthAndChecksum(input) : input);
        }
        TraceFormat format = this == CONTENT ? null : TraceFormat.valueOf(name());
        Reading reading = Traces.read(Traces.inChunks(input, Integer.MAX_VALUE), format);
        assertThat(reading.fault()).doesNotContainPattern("\\p{Cc}");
        if (this != CONTENT) {
            assertThat(Traces.read(Traces.inChunks(input, 1 + input.length % 23), format))
                    .isEqualTo(reading);
        }
        return reading.fault().isEmpty();
    }

    private boolean checkRecord(byte[] record) throws IOException {
        EventBatch batch = new EventBatch();
        try {
            decoder.decode(record, batch);
        } catch (TraceFormatException refused) {
            return false;
        }
        List<String> events = Traces.show(batch);
        decoder.decode(BatchEncoder.encode(batch), batch);
        assertThat(Traces.show(batch)).isEqualTo(events);
        return true;
    }
}
