package dev.shortrace.detectors.internal.reporting;

import dev.shortrace.detectors.Finding;
import java.util.HexFormat;

/** The three hashes of a {@link Finding}. */
public record Signature(long fingerprint, long identity, long key) {
    public String fingerprintText() {
        return text(fingerprint);
    }

    public String identityText() {
        return text(identity);
    }

    public String keyText() {
        return text(key);
    }

    public static String text(long hash) {
        return HexFormat.of().toHexDigits(hash);
    }
}
