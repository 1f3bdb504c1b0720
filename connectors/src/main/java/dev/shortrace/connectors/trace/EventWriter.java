package dev.shortrace.connectors.trace;

import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** A writer for a format that has no batches. Like an analysis, it drops resent events and notices missing ones. */
public abstract class EventWriter implements TraceWriter {
    /** What a format may lose without changing a race. */
    protected enum Loss {
        NAMES("names were replaced by numbers or escaped"),
        SITES("sites were left out"),
        STACKS("stack lines were left out"),
        IGNORED_KINDS("events that order nothing were written as another such kind"),
        MARKS("marks and notes were left out, so the trace gives no suspects and a tryLock looks like a lock"),
        INDEXES("events after a gap have new indexes");

        private final String phrase;

        Loss(String phrase) {
            this.phrase = phrase;
        }
    }

    private final String format;
    private final Set<Loss> losses = EnumSet.noneOf(Loss.class);
    private long index;

    protected EventWriter(String format) {
        this.format = format;
    }

    protected abstract void event(String thread, Op op, String operand, String site) throws IOException;

    /** Writes a note or an event with marks. A format that has no marks keeps the full trace, and the indexes. */
    protected void markedEvent(String thread, int action, String operand, String site) throws IOException {
        Op op = Actions.op(action);
        if ((action & Actions.OBSERVED) != 0) {
            throw refusal("a race or deadlock that the agent observed");
        }
        if ((action & Actions.ASSUMED) != 0 && (op == Op.READ || op == Op.WRITE)) {
            throw refusal("a trace with only own synchronisation, which would show false races");
        }
        lose(Loss.MARKS, true);
        if ((action & Actions.ASSUMED) != 0 || op == Op.DUMMY) {
            event(thread, Op.DUMMY, "", "");
        } else {
            event(thread, op, operand, site);
        }
    }

    protected void gap() throws IOException {
        throw refusal("a gap, and without it the trace would show false races");
    }

    @Override
    public final void write(EventBatch batch) throws IOException {
        long first = batch.firstIndex() == EventBatch.UNNUMBERED ? index : batch.firstIndex();
        if (first > index || (first == index && batch.afterGap())) {
            gap();
            lose(Loss.INDEXES, first > index);
            index = first;
        }
        String[] names = new String[batch.names().size()];
        for (int id = 0; id < names.length; id++) {
            names[id] = batch.names().text(id);
        }
        for (; index - first < batch.size(); index++) {
            int i = (int) (index - first);
            if (Actions.isPlain(batch.action(i))) {
                event(names[batch.thread(i)], batch.op(i), names[batch.operand(i)], names[batch.site(i)]);
            } else {
                markedEvent(names[batch.thread(i)], batch.action(i), names[batch.operand(i)], names[batch.site(i)]);
            }
        }
    }

    @Override
    public final List<String> losses() {
        List<String> phrases = new ArrayList<>();
        for (Loss loss : losses) {
            phrases.add(loss.phrase);
        }
        return phrases;
    }

    protected final void lose(Loss loss, boolean happened) {
        if (happened) {
            losses.add(loss);
        }
    }

    /** The place in a site, without its callers. */
    protected final String firstLine(String site) {
        int end = site.indexOf('\n');
        lose(Loss.STACKS, end >= 0);
        return end < 0 ? site : site.substring(0, end);
    }

    protected final TraceFormatException refusal(String what) {
        return new TraceFormatException("event " + index, format + " cannot hold " + what);
    }
}
