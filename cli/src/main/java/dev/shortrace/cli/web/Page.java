package dev.shortrace.cli.web;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;

/**
 * The one document behind both the HTML report and the live page, put together from the resources beside this class.
 * Its policy lets only its own script and style run. The report's data goes between the head and the tail.
 */
record Page(String policy, String head, String tail) {
    private static final List<String> SCRIPTS =
            List.of("dom.js", "diagram.js", "cycle.js", "detail.js", "bugs.js", "traces.js", "app.js");

    static Page load(boolean live) throws IOException {
        StringBuilder script = new StringBuilder("'use strict';\n");
        for (String name : SCRIPTS) {
            script.append(resource(name));
        }
        String style = resource("page.css") + resource("detail.css");
        String policy = "default-src 'none'; script-src " + hash(script.toString()) + "; style-src " + hash(style)
                + "; img-src data:; base-uri 'none'; form-action 'none'" + (live ? "; connect-src 'self'" : "");
        String[] parts = resource("page.html")
                .replace("@POLICY@", policy)
                .replace("@STYLE@", style)
                .replace("@SCRIPT@", script)
                .split("@DATA@", -1);
        return new Page(policy, parts[0], parts[1]);
    }

    /** A browser hashes the text with plain line feeds, however it was checked out. */
    private static String resource(String name) throws IOException {
        try (InputStream in = Page.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        }
    }

    private static String hash(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JVM has SHA-256", e);
        }
    }
}
