package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.EventWriter;
import dev.shortrace.connectors.trace.Limits;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** A writer of UTF-8 lines. */
abstract class TextWriter extends EventWriter {
    private final OutputStream out;

    TextWriter(String format, OutputStream out) {
        super(format);
        this.out = new BufferedOutputStream(out, 1 << 16);
    }

    final void line(String text) throws IOException {
        byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
        if (utf8.length > Limits.LINE_BYTES) {
            throw refusal("a line of more than " + Limits.LINE_BYTES + " bytes");
        }
        out.write(utf8);
        out.write('\n');
    }

    /**
     * A name with no space and none of the {@code reserved} characters, as RAPID's parsers need. Escaping is as in
     * URLs, so distinct names stay distinct.
     */
    final String escape(String name, String reserved) {
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < name.length(); i++) {
            char next = name.charAt(i);
            if (next <= ' ' || next == 0xA0 || next == '%' || reserved.indexOf(next) >= 0) {
                escaped.append(next < 16 ? "%0" : "%").append(Integer.toHexString(next));
            } else {
                escaped.append(next);
            }
        }
        lose(Loss.NAMES, escaped.length() != name.length() || name.isEmpty());
        return name.isEmpty() ? "%" : escaped.toString();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
