package dev.shortrace.detectors.internal.reporting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The lines of a site. The agent puts attributes between the place and its callers:
 *
 * <pre>
 * Cache.get(Cache.java:41)
 * &#64;in com.acme
 * &#64;holder com.acme.Shop.names
 * &#64;test com.acme.ShopTest.buys
 * com.acme.Shop.buy(Shop.java:12)
 * </pre>
 *
 * In a site with no {@code @in} line, every line after the first is a caller.
 *
 * @param qualified whether the site gives its package
 * @param frame the place with its package
 * @param holder the field that holds the event's object, array or lock; empty if unknown
 */
record SiteText(String place, boolean qualified, String frame, String holder, String test, List<String> callers) {
    static SiteText parse(String site) {
        List<String> lines = Arrays.asList(site.split("\n", -1));
        String place = lines.get(0);
        int end = 1;
        while (end < lines.size() && lines.get(end).startsWith("@")) {
            end++;
        }
        List<String> attributes = lines.subList(1, end);
        String packageName = attribute(attributes, "@in");
        if (packageName.isEmpty() && !attributes.contains("@in") && !attributes.contains("@in ")) {
            return new SiteText(place, false, place, "", "", lines.subList(1, lines.size()));
        }
        return new SiteText(
                place,
                true,
                packageName.isEmpty() || place.isEmpty() ? place : packageName + "." + place,
                attribute(attributes, "@holder"),
                attribute(attributes, "@test"),
                lines.subList(end, lines.size()));
    }

    /** The qualified method, without its file and line. */
    String method() {
        int open = frame.indexOf('(');
        return open < 0 ? frame : frame.substring(0, open);
    }

    /** Every frame, each with and without its package. */
    List<String> spellings() {
        List<String> spellings = new ArrayList<>(List.of(place, frame));
        for (String caller : callers) {
            spellings.add(caller);
            if (qualified) {
                int method = caller.lastIndexOf('.', caller.indexOf('('));
                spellings.add(caller.substring(caller.lastIndexOf('.', method - 1) + 1));
            }
        }
        return spellings;
    }

    private static String attribute(List<String> lines, String word) {
        for (String line : lines) {
            if (line.startsWith(word + " ")) {
                return line.substring(word.length() + 1);
            }
        }
        return "";
    }
}
