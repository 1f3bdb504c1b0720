package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Sites;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Each site as a trace writes it, in UTF-8: {@code Cache.get(Cache.java:41)}, or {@code com.acme.Cache.hits}. */
final class SiteTexts {
    private final Sites sites;
    private byte[][] texts = new byte[0][];

    SiteTexts(Sites sites) {
        this.sites = sites;
    }

    byte[] of(int number) {
        if (number >= texts.length) {
            texts = Arrays.copyOf(texts, 2 * number);
        }
        if (texts[number] == null) {
            Site site = sites.get(number);
            String text = site.type().isEmpty() ? site.owner().replace('/', '.') + "." + site.member() : site.frame();
            texts[number] = text.getBytes(StandardCharsets.UTF_8);
        }
        return texts[number];
    }
}
