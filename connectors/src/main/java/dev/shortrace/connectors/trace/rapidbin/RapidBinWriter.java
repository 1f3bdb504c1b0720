package dev.shortrace.connectors.trace.rapidbin;

import dev.shortrace.connectors.trace.EventWriter;
import dev.shortrace.connectors.trace.Numbering;
import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.detectors.Op;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** Writes {@link RapidBinLayout}. The header counts what follows it, so the events wait in a temporary file. */
public final class RapidBinWriter extends EventWriter {
    private final Numbering threads = new Numbering("T", RapidBinLayout.THREADS);
    private final Numbering locks = new Numbering("L", Integer.MAX_VALUE);
    private final Numbering variables = new Numbering("V", Integer.MAX_VALUE);
    private final Numbering sites = new Numbering("", RapidBinLayout.SITES);
    private final OutputStream out;
    private final FileChannel spool;
    private final DataOutputStream events;

    public RapidBinWriter(OutputStream out) throws IOException {
        super("RapidBin");
        this.out = out;
        spool = FileChannel.open(
                Files.createTempFile("shortrace", ".events"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        events = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(spool), 1 << 16));
    }

    @Override
    protected void event(String thread, Op op, String operand, String site) throws IOException {
        if (op == Op.VOLATILE_READ || op == Op.VOLATILE_WRITE) {
            throw refusal("the operation " + op.mnemonic());
        }
        boolean known = RapidBinLayout.OPS.contains(op);
        int opNumber = RapidBinLayout.OPS.indexOf(known ? op : Op.BRANCH);
        long threadNumber = thread(thread);
        long operandNumber = switch (RapidBinLayout.OPERAND_LETTERS.charAt(opNumber)) {
            case 'T' -> thread(operand);
            case 'L' -> locks.of(operand);
            case 'V' -> variables.of(operand);
            default -> 0;
        };
        long siteNumber = sites.of(firstLine(site));
        if (siteNumber == Numbering.FULL) {
            throw refusal("more than " + RapidBinLayout.SITES + " sites");
        }
        events.writeLong(siteNumber << RapidBinLayout.SITE_SHIFT
                | operandNumber << RapidBinLayout.OPERAND_SHIFT
                | (long) opNumber << RapidBinLayout.OP_SHIFT
                | threadNumber);
        lose(Loss.IGNORED_KINDS, !known);
        lose(Loss.NAMES, threads.renamed() || locks.renamed() || variables.renamed() || sites.renamed());
    }

    @Override
    public void close() throws IOException {
        try (out;
                spool) {
            events.flush();
            out.write(ByteBuffer.allocate(RapidBinLayout.HEADER_BYTES)
                    .putShort((short) threads.bound())
                    .putInt(locks.bound())
                    .putInt(variables.bound())
                    .putLong(spool.size() / Long.BYTES)
                    .array());
            Channels.newInputStream(spool.position(0)).transferTo(out);
        }
    }

    private int thread(String name) throws TraceFormatException {
        int number = threads.of(name);
        if (number == Numbering.FULL) {
            throw refusal("more than " + RapidBinLayout.THREADS + " threads");
        }
        return number;
    }
}
