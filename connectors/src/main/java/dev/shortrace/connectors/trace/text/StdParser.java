package dev.shortrace.connectors.trace.text;

import dev.shortrace.connectors.trace.Limits;
import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.events.EventBatch;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * STD text. Runs of clean lines go to {@link CleanLines}, and the rest one by one to {@link StdLine}. An event of the
 * latter is held back until the next event, since stack lines may follow it.
 */
final class StdParser implements LineParser {
    static final String GAP_MARKER = "#!gap";
    static final String END_MARKER = "#!end";

    private final CleanLines cleanLines = new CleanLines();
    private final Preamble preamble;
    private final StringBuilder stack = new StringBuilder();
    private @Nullable StdLine held;
    private int stackBytes;
    private boolean piece;
    private boolean hasStacks;
    private boolean gapAhead;
    private boolean ended;

    StdParser(Consumer<String> notes) {
        preamble = new Preamble(notes);
    }

    /** Forgets everything, to read into one batch a piece that may have been cut from a trace at any line. */
    void startPiece() {
        preamble.reset();
        held = null;
        piece = true;
        hasStacks = false;
        gapAhead = false;
        ended = false;
    }

    boolean sawEndMarker() {
        return ended;
    }

    @Override
    public boolean parse(Lines lines, EventBatch batch) throws TraceFormatException {
        cleanLines.forgetNames();
        while (true) {
            if (isFull(batch) || (gapAhead && batch.size() > 0)) {
                return true;
            }
            batch.setAfterGap(batch.afterGap() || gapAhead);
            gapAhead = false;
            if (CleanLines.startsEvent(lines.bytes()[lines.position()]) && !ended) {
                flush(batch);
                parseClean(lines, batch);
            }
            if (!lines.hasNext()) {
                return false;
            }
            if (isFull(batch)) {
                return true;
            }
            parseLine(lines.nextText(), lines, batch);
        }
    }

    @Override
    public void finish() throws TraceFormatException {
        preamble.finish();
    }

    @Override
    public boolean holdsEventOnChance() {
        return held != null && !hasStacks;
    }

    @Override
    public void flush(EventBatch batch) {
        if (held != null) {
            batch.add(held.thread(), held.action(), held.operand(), stackBytes == 0 ? held.site() : stack.toString());
            held = null;
        }
    }

    private boolean isFull(EventBatch batch) {
        return !piece && Limits.isFull(batch);
    }

    private void parseClean(Lines lines, EventBatch batch) {
        int before = batch.size();
        boolean clean = true;
        while (clean && lines.hasNext() && !isFull(batch)) {
            clean = cleanLines.parseRun(lines, batch);
        }
        if (batch.size() > before) {
            preamble.end();
        }
    }

    private void parseLine(String raw, Lines lines, EventBatch batch) throws TraceFormatException {
        int start = Text.skipSpaces(raw, 0);
        if (start == raw.length() || raw.startsWith("#") || Text.isComment(raw, start)) {
            parseComment(raw, start, lines, batch);
        } else if (ended) {
            throw lines.fault("the trace goes on after its " + END_MARKER);
        } else if (start > 0 && (piece || preamble.isOver()) && !StdLine.isMeantAsEvent(raw)) {
            addStackLine(raw, lines);
        } else if (!preamble.isOver() && StdLine.isHeader(raw)) {
            preamble.skipHeader(lines, StdLine.expected(raw));
        } else if (!preamble.isOver() && mayBeTitle(raw)) {
            preamble.skipTitle(lines, StdLine.expected(raw));
        } else {
            flush(batch);
            held = StdLine.parse(raw, lines);
            stackBytes = 0;
            preamble.end();
        }
    }

    /** A piece has nobody to read a note, so its title can only be one word, which is too little for an event. */
    private boolean mayBeTitle(String raw) {
        if (piece) {
            return Text.skipSpaces(raw, Text.skipLetters(raw, 0)) == raw.length();
        }
        return raw.indexOf('|') < 0 ? preamble.admits(raw) : StdLine.mayBeHeader(raw);
    }

    /** A mistyped marker is refused: as a comment, it would let a race be reported across a gap. */
    private void parseComment(String raw, int start, Lines lines, EventBatch batch) throws TraceFormatException {
        int end = Text.skipLetters(raw, start + 2);
        if (!raw.startsWith("#!", start) || end == start + 2) {
            return;
        }
        String marker = raw.substring(start, end);
        boolean gap = marker.equalsIgnoreCase(GAP_MARKER);
        int rest = Text.skipSpaces(raw, end);
        if (!(gap || marker.equalsIgnoreCase(END_MARKER)) || (rest < raw.length() && raw.charAt(rest) != '#')) {
            throw lines.fault("unknown marker " + Text.quote(Text.name(raw, start, raw.length())) + ": expected "
                    + GAP_MARKER + " or " + END_MARKER);
        }
        flush(batch);
        gapAhead = gap && !ended;
        ended |= !gap;
    }

    private void addStackLine(String raw, Lines lines) throws TraceFormatException {
        hasStacks = true;
        if (held == null) {
            return;
        }
        if (stackBytes + raw.length() > Limits.STACK_BYTES) {
            throw lines.fault("the event's stack is over the limit of " + Limits.STACK_BYTES + " bytes");
        }
        if (stackBytes == 0) {
            stack.setLength(0);
            stack.append(held.site());
        }
        stackBytes += raw.length();
        stack.append(stack.isEmpty() ? "" : "\n").append(Text.name(raw, 0, raw.length()));
    }
}
