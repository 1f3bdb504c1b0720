package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.Limits;
import dev.shortrace.connectors.trace.TraceFormatException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** A window on text, with a cursor over the lines that are complete in it. A line ends with LF, CRLF or CR. */
final class Lines {
    /** Lets {@link CleanLines} load whole words near the end. */
    private static final int PADDING = 32;

    private static final String BYTE_ORDER_MARK = "\u00EF\u00BB\u00BF";

    private byte[] bytes;
    private int position;
    private int completeEnd;
    private int filled;
    private long number;
    private boolean ended;

    Lines(int capacity) {
        bytes = new byte[capacity + PADDING];
    }

    /** Starts again, on a whole text. */
    void load(byte[] text) {
        if (bytes.length < text.length + PADDING) {
            bytes = new byte[text.length + (text.length >> 2) + PADDING];
        }
        System.arraycopy(text, 0, bytes, 0, text.length);
        position = 0;
        filled = text.length;
        number = 0;
        end();
    }

    /** Reads once more. Call it only when no complete line is left. */
    void fill(InputStream in) throws IOException {
        int kept = filled - position;
        if (kept > Limits.LINE_BYTES + 1) {
            number++;
            throw tooLong();
        }
        if (position > 0) {
            System.arraycopy(bytes, position, bytes, 0, kept);
        }
        position = 0;
        completeEnd = 0;
        filled = kept;
        int count = in.read(bytes, kept, bytes.length - PADDING - kept);
        if (count < 0) {
            end();
            return;
        }
        filled += count;
        bytes[filled] = 0;
        for (int at = filled - 1; at >= Math.max(0, kept - 1) && completeEnd == 0; at--) {
            if (bytes[at] == '\n' || (bytes[at] == '\r' && at + 1 < filled)) {
                completeEnd = at + 1;
            }
        }
    }

    /** Whether the rest of the text is all in the window. */
    boolean ended() {
        return ended;
    }

    boolean hasNext() {
        return position < completeEnd;
    }

    /** The next line, raw as in {@link Text}, without its line end. */
    String next() throws TraceFormatException {
        int from = position;
        int to = from;
        while (bytes[to] != '\n' && bytes[to] != '\r') {
            to++;
        }
        advance(bytes[to] == '\r' && bytes[to + 1] == '\n' ? to + 2 : to + 1, 1);
        if (to - from > Limits.LINE_BYTES) {
            throw tooLong();
        }
        String line = new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
        // Files that were joined together have a mark at the start of each.
        return line.startsWith(BYTE_ORDER_MARK) ? line.substring(BYTE_ORDER_MARK.length()) : line;
    }

    /** As {@link #next()}, for formats in which a zero byte can only be damage. */
    String nextText() throws TraceFormatException {
        String line = next();
        if (line.indexOf(0) >= 0) {
            throw fault("a zero byte, so the input is damaged or is not text");
        }
        return line;
    }

    /** A fault in the line last read. */
    TraceFormatException fault(String cause) {
        return new TraceFormatException(where(), cause);
    }

    /** Names the line last read. */
    String where() {
        return "line " + number;
    }

    /** The window. The byte after its contents is 0 while more may come, and a letter once the text has ended. */
    byte[] bytes() {
        return bytes;
    }

    int position() {
        return position;
    }

    int completeEnd() {
        return completeEnd;
    }

    void advance(int newPosition, int lineCount) {
        position = newPosition;
        number += lineCount;
    }

    private void end() {
        if (filled > 0 && bytes[filled - 1] != '\n') {
            bytes[filled++] = '\n';
        }
        bytes[filled] = 'E';
        completeEnd = filled;
        ended = true;
    }

    private TraceFormatException tooLong() {
        return fault("longer than the limit of " + Limits.LINE_BYTES + " bytes");
    }
}
