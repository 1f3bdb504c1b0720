package dev.shortrace.connectors.wire;

/** Lets tests get a changed batch past its checksum. */
public final class Batches {
    private Batches() {}

    public static byte[] withChecksum(byte[] batch) {
        byte[] sealed = batch.clone();
        if (sealed.length >= BatchLayout.HEADER_BYTES) {
            int checksum = BatchLayout.checksum(sealed, sealed.length);
            BatchLayout.putInt(sealed, sealed.length - BatchLayout.CHECKSUM_BYTES, checksum);
        }
        return sealed;
    }

    public static byte[] withLengthAndChecksum(byte[] batch) {
        byte[] measured = batch.clone();
        if (measured.length >= BatchLayout.HEADER_BYTES) {
            BatchLayout.putInt(measured, BatchLayout.LENGTH_AT, measured.length);
        }
        return withChecksum(measured);
    }
}
