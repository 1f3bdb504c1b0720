package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Sites;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The pieces of text that each site or field gives to a trace, in UTF-8. */
final class SiteTexts {
    private final Sites sites;
    private byte[][] texts = new byte[0][];
    private byte[][] callers = new byte[0][];

    SiteTexts(Sites sites) {
        this.sites = sites;
    }

    /** The {@linkplain Site#head head} of a site, or a field as {@code com.acme.Cache.hits}. */
    byte[] of(int number) {
        if (number >= texts.length) {
            texts = Arrays.copyOf(texts, 2 * number);
        }
        if (texts[number] == null) {
            Site site = sites.get(number);
            String text = site.type().isEmpty() ? site.owner().replace('/', '.') + "." + site.member() : site.head();
            texts[number] = text.getBytes(StandardCharsets.UTF_8);
        }
        return texts[number];
    }

    /** A line break and the qualified frame. */
    byte[] asCaller(int number) {
        if (number >= callers.length) {
            callers = Arrays.copyOf(callers, 2 * number);
        }
        if (callers[number] == null) {
            callers[number] = ("\n" + sites.get(number).qualifiedFrame()).getBytes(StandardCharsets.UTF_8);
        }
        return callers[number];
    }
}
