package dev.shortrace.connectors.trace;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.BitSet;

/** Numbers names for a format that has only numbers. A name such as T7 keeps its number where that is free. */
public final class Numbering {
    /** In place of a number: all are taken. */
    public static final int FULL = -1;

    /** Longer numbers are not kept, since readers size their tables by the highest. */
    private static final int KEPT_DIGITS = 7;

    private final String prefix;
    private final int limit;
    private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
    private final BitSet taken = new BitSet();
    private int lowestFree;
    private boolean renamed;

    /** The format's reader will call number n {@code prefix + n}. Numbers are below {@code limit}. */
    public Numbering(String prefix, int limit) {
        this.prefix = prefix;
        this.limit = limit;
        numbers.defaultReturnValue(FULL);
    }

    public int of(String name) {
        int number = numbers.getInt(name);
        if (number == FULL) {
            number = ownNumber(name);
            if (number < 0 || number >= limit || taken.get(number)) {
                lowestFree = taken.nextClearBit(lowestFree);
                number = lowestFree;
            }
            if (number == limit) {
                return FULL;
            }
            taken.set(number);
            numbers.put(name, number);
            renamed |= !name.equals(prefix + number);
        }
        return number;
    }

    /** One more than the highest number given. */
    public int bound() {
        return taken.length();
    }

    /** Whether any name will read back as another. */
    public boolean renamed() {
        return renamed;
    }

    /** The number in a name that is at most one other character and then digits, or -1. */
    private static int ownNumber(String name) {
        int from = name.length();
        while (from > 0 && name.charAt(from - 1) >= '0' && name.charAt(from - 1) <= '9') {
            from--;
        }
        int digits = name.length() - from;
        return from > 1 || digits == 0 || digits > KEPT_DIGITS ? -1 : Integer.parseInt(name, from, name.length(), 10);
    }
}
