package dev.shortrace.cli.web;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.description.Description;
import dev.shortrace.analysis.description.Words;
import dev.shortrace.analysis.grouping.Bug;
import dev.shortrace.detectors.Summary;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.UUID;

/** One bug, and how often and when it was seen. Guarded by its {@link Board}. */
final class BugEntry {
    /** The same after a restart, so that links keep working. */
    final String id;

    final Bug bug;
    final String service;

    private final long firstSeen;
    private long lastSeen;
    private long count;
    private long runs;
    private long bytes;
    private int revision;

    /** What each unfinished trace has added to {@code count}. */
    private final Object2LongOpenHashMap<TraceEntry> shares = new Object2LongOpenHashMap<>(1);

    BugEntry(Bug bug, String service, long time) {
        this.id = UUID.nameUUIDFromBytes(bug.id().getBytes(StandardCharsets.UTF_8))
                .toString();
        this.bug = bug;
        this.service = service;
        this.firstSeen = time;
        this.lastSeen = time;
    }

    /** Notes that the bug has gained a finding of this size. */
    void grow(int more) {
        bytes += more;
        revision++;
    }

    /** At least the size of the records that the bug keeps. */
    long bytes() {
        return bytes;
    }

    /** How often the totals say that the bug's findings occurred. */
    long occurrencesIn(Summary totals) {
        long occurrences = 0;
        for (Report.Found example : bug.examples()) {
            occurrences += totals.occurrencesOf(example.finding());
        }
        return occurrences;
    }

    /** Counts one more report from the trace. */
    void countReport(TraceEntry trace, long time) {
        countAtLeast(trace, shares.getLong(trace) + 1, time);
    }

    /** Takes in the trace's own count so far, and says whether that was news. */
    boolean countAtLeast(TraceEntry trace, long occurrences, long time) {
        long before = shares.getLong(trace);
        if (occurrences <= before) {
            return false;
        }
        shares.put(trace, occurrences);
        count += occurrences - before;
        runs += before == 0 ? 1 : 0;
        lastSeen = Math.max(lastSeen, time);
        return true;
    }

    boolean isReportedBy(TraceEntry trace) {
        return shares.containsKey(trace);
    }

    /** The trace has ended, and its share is final. */
    void settle(TraceEntry trace) {
        shares.removeLong(trace);
    }

    /** The trace is dropped while it runs. Its next totals will bring its share again, which must not count twice. */
    void withdraw(TraceEntry trace) {
        long share = shares.removeLong(trace);
        count -= share;
        runs -= share > 0 ? 1 : 0;
    }

    /** Writes the bug's row in the list. */
    void write(JsonGenerator json) throws IOException {
        Description description = Description.of(bug);
        json.writeStartObject();
        json.writeStringField("id", id);
        json.writeNumberField("revision", revision);
        json.writeStringField("service", service);
        json.writeStringField("fingerprint", description.main().finding().fingerprint());
        json.writeStringField("kind", bug.kind().noun());
        json.writeStringField("group", bug.isInLibrary() ? "In libraries" : Words.heading(bug.kind()));
        json.writeBooleanField("folded", bug.isInLibrary());
        json.writeNumberField("rank", bug.rank());
        json.writeStringField("subject", description.subject());
        TraceEntry.strings(json, "tags", description.tags());
        json.writeArrayFieldStart("threads");
        for (Description.ThreadPart thread : description.threads()) {
            json.writeStartObject();
            json.writeStringField("action", thread.action());
            json.writeStringField("thread", thread.thread());
            json.writeStringField("site", thread.stack().get(0).text());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeNumberField("count", Math.max(count, 1));
        json.writeNumberField("runs", Math.max(runs, 1));
        json.writeNumberField("firstSeen", firstSeen);
        json.writeNumberField("lastSeen", lastSeen);
        json.writeEndObject();
    }
}
