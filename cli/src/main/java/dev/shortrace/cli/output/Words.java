package dev.shortrace.cli.output;

import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Op;

/** Numbers and names as every format spells them, whatever the locale. */
public final class Words {
    private Words() {}

    /** As in "1,234,567". */
    public static String number(long value) {
        StringBuilder digits = new StringBuilder().append(value);
        for (int at = digits.length() - 3; at > (value < 0 ? 1 : 0); at -= 3) {
            digits.insert(at, ',');
        }
        return digits.toString();
    }

    /** As in "1 race" and "2 races". */
    public static String count(long value, String noun) {
        return number(value) + " " + noun + (value == 1 ? "" : "s");
    }

    /** "read" or "write". */
    static String kind(Access access) {
        return access.op() == Op.WRITE ? "write" : "read";
    }

    /** A site that is only a number gets a word before it, so that it is not taken for a line or an event. */
    public static String site(String site) {
        for (int i = 0; i < site.length(); i++) {
            if (site.charAt(i) < '0' || site.charAt(i) > '9') {
                return site;
            }
        }
        return site.isEmpty() ? "an unknown site" : "site " + site;
    }

    /** As in "write at Cache.get(Cache.java:41)". */
    static String access(Access access) {
        return kind(access) + " at " + site(access.site());
    }
}
