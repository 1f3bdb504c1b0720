package dev.shortrace.agent.hooks;

import org.jspecify.annotations.Nullable;

/**
 * Tells the keys of a map apart without calling any of the program's code. {@code hashCode} would not do, since the
 * hashes of different keys are often equal.
 */
public final class Fingerprints {
    private static final int LONGEST_STRING = 256;

    private Fingerprints() {}

    /** A part of {@link CallStep} that equal keys share, or no part if the key is not null, a box or a short string. */
    public static long of(@Nullable Object key) {
        long hash;
        if (key instanceof String text && text.length() <= LONGEST_STRING) {
            hash = mix(1, text.length());
            for (int i = 0; i < text.length(); i++) {
                hash = mix(hash, text.charAt(i));
            }
        } else if (key instanceof Integer number) {
            hash = mix(2L << 32, number);
        } else if (key instanceof Long number) {
            hash = mix(mix(3L << 32, 0), number);
        } else if (key instanceof Character letter) {
            hash = mix(4L << 32, letter);
        } else if (key instanceof Short number) {
            hash = mix(5L << 32, number);
        } else if (key instanceof Byte number) {
            hash = mix(6L << 32, number);
        } else if (key instanceof Boolean truth) {
            hash = mix(7L << 32, truth ? 1 : 0);
        } else if (key instanceof Double number) {
            hash = mix(mix(8L << 32, 0), Double.doubleToLongBits(number));
        } else if (key == null) {
            hash = mix(9L << 32, 0);
        } else {
            return CallStep.NO_PART;
        }
        return CallStep.ofFingerprint(hash);
    }

    /** Adds a number to a hash. */
    public static long mix(long hash, long number) {
        long mixed = (hash * 0xD6E8FEB86659FD93L + number) * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ mixed >>> 32) * 0xBF58476D1CE4E5B9L;
        return mixed ^ mixed >>> 29;
    }
}
