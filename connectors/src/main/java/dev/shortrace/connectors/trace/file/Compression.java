package dev.shortrace.connectors.trace.file;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The kinds of compression, and how to know them. The libraries are loaded only by {@link Codecs}. */
enum Compression {
    GZIP(".gz"),
    ZSTD(".zst"),
    XZ(".xz"),
    BZIP2(".bz2");

    /** How many bytes {@link #ofContent} needs. No line of events is shorter. */
    static final int HEAD_BYTES = 5;

    private final String suffix;

    Compression(String suffix) {
        this.suffix = suffix;
    }

    static @Nullable Compression ofContent(byte[] head) {
        if (holds(head, 0, 0x1F, 0x8B)) {
            return GZIP;
        }
        boolean skippableFrame = holds(head, 1, 0x2A, 0x4D, 0x18) && (head[0] & 0xF0) == 0x50;
        if (holds(head, 0, 0x28, 0xB5, 0x2F, 0xFD) || skippableFrame) {
            return ZSTD;
        }
        if (holds(head, 0, 0xFD, '7', 'z', 'X', 'Z')) {
            return XZ;
        }
        boolean blockOrEnd = holds(head, 4, 0x31) || holds(head, 4, 0x17);
        return holds(head, 0, 'B', 'Z', 'h') && blockOrEnd ? BZIP2 : null;
    }

    static @Nullable Compression ofName(String fileName) {
        for (Compression compression : values()) {
            if (fileName.toLowerCase(Locale.ROOT).endsWith(compression.suffix)) {
                return compression;
            }
        }
        return null;
    }

    static String withoutSuffix(String fileName) {
        Compression compression = ofName(fileName);
        return fileName.substring(0, fileName.length() - (compression == null ? 0 : compression.suffix.length()));
    }

    static boolean holds(byte[] head, int offset, int... expected) {
        for (int i = 0; i < expected.length; i++) {
            if (offset + i >= head.length || head[offset + i] != (byte) expected[i]) {
                return false;
            }
        }
        return true;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
