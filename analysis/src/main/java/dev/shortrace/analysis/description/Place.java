package dev.shortrace.analysis.description;

import dev.shortrace.analysis.grouping.Side;
import dev.shortrace.detectors.Finding;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The file and line that a site names.
 *
 * @param file with forward slashes, and with the folders of its package if the site gives them
 */
public record Place(String file, int line) {
    private static final int LONGEST_SITE = 1024;
    private static final Pattern FRAME = Pattern.compile("([^()]*)\\(([^():]+):(\\d{1,9})\\)");
    private static final Pattern FILE_AND_LINE = Pattern.compile("(\\S+\\.\\w+):(\\d{1,9})(?::\\d+)?");

    /** Reads {@code com.acme.Cache.get(Cache.java:41)} or {@code src/cache.c:41}; null for any other site. */
    public static @Nullable Place of(String site) {
        if (site.length() > LONGEST_SITE) {
            return null;
        }
        Matcher frame = FRAME.matcher(site);
        if (frame.matches()) {
            String file = frame.group(2);
            return at(file.contains("/") ? file : packageFolder(frame.group(1)) + file, frame.group(3));
        }
        Matcher plain = FILE_AND_LINE.matcher(site);
        return plain.matches() ? at(plain.group(1), plain.group(2)) : null;
    }

    /** Whether the finding's fingerprint means the same in every trace. Two programs may well share a numbered site. */
    public static boolean namesSource(Finding finding) {
        return Side.of(finding).stream().allMatch(side -> of(side.frame()) != null);
    }

    /** "com/acme/" for the member {@code com.acme.Cache.get}, and "" for {@code Cache.get}. */
    public static String packageFolder(String member) {
        String name = member.substring(member.lastIndexOf('/') + 1);
        int beforeClass = name.lastIndexOf('.', name.lastIndexOf('.') - 1);
        return name.substring(0, beforeClass + 1).replace('.', '/');
    }

    public String fileName() {
        return file.substring(file.lastIndexOf('/') + 1);
    }

    private static @Nullable Place at(String file, String digits) {
        int line = Integer.parseInt(digits);
        return line == 0 ? null : new Place(file.replace('\\', '/'), line);
    }
}
