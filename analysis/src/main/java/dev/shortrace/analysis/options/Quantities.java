package dev.shortrace.analysis.options;

import dev.shortrace.detectors.Settings;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Numbers with a K, M or G after them. Events count in thousands, and bytes in 1024s. */
public final class Quantities {
    private static final String PREFIXES = "KMG";

    private Quantities() {}

    /** A number of bytes as the options spell it, rounded down. */
    public static String bytes(long count) {
        return count >= 10L << 20 ? (count >> 20) + "M" : (count >> 10) + "K";
    }

    /** The value of the text, or -1 if it is no quantity. */
    private static long parse(String text, int step) {
        int power = text.isEmpty() ? 0 : PREFIXES.indexOf(text.charAt(text.length() - 1)) + 1;
        try {
            long value = Long.parseLong(power == 0 ? text : text.substring(0, text.length() - 1));
            for (int i = 0; i < power; i++) {
                value = Math.multiplyExact(value, step);
            }
            return value;
        } catch (NumberFormatException | ArithmeticException e) {
            return -1;
        }
    }

    /** A window: {@code 3000}, {@code 30K}, {@code 1M} or {@code all}. */
    public static final class Window implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            long events = text.equalsIgnoreCase("all") ? Settings.ALL : parse(text.toUpperCase(Locale.ROOT), 1000);
            if (events < 2) {
                throw new TypeConversionException(
                        "'" + text + "' is no window: give 2 or more events, as 3000, 30K or 1M, or all");
            }
            return events;
        }
    }

    /** An amount of memory: {@code 256M}, {@code 256MB} or {@code 256MiB}. */
    public static final class Memory implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            long count = parse(text.toUpperCase(Locale.ROOT).replaceFirst("I?B$", ""), 1024);
            if (count < Settings.MIN_STATE) {
                throw new TypeConversionException("'" + text + "' is no amount of memory: give "
                        + bytes(Settings.MIN_STATE) + " or more, as 512K, 256M or 2G");
            }
            return count;
        }
    }
}
