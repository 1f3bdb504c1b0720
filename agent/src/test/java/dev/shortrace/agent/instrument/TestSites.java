package dev.shortrace.agent.instrument;

import dev.shortrace.agent.instrument.Site.Use;

/** Lets tests of other packages do what only the rewriter may. */
public final class TestSites {
    private TestSites() {}

    /** A site in {@code com.acme.Shop} that calls the member, or accesses a variable if that is empty. */
    public static int add(Sites sites, String method, String member, Use use, boolean own) {
        return sites.add(new Site("com/acme/Shop", method, "Shop.java", 7, "", member, "()V", false, use), own);
    }
}
