package dev.shortrace.cli.web;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.Report;
import dev.shortrace.cli.output.Words;
import dev.shortrace.connectors.report.ReportJson;
import dev.shortrace.connectors.report.ReportShortener;
import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Race;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.UUID;

/** One distinct race: its first report, and how often and when it was seen. Guarded by its {@link Board}. */
final class RaceEntry {
    private static final int MAX_EXAMPLE_BYTES = 64 << 10;

    /** The same after a restart, so that links keep working. */
    final String id;

    final Report.Found example;
    final int bytes;

    private final String service;
    private final long firstSeen;
    private long lastSeen;
    private long count;
    private long runs;

    /** What each unfinished trace has added to {@code count}. */
    private final Object2LongOpenHashMap<TraceEntry> shares = new Object2LongOpenHashMap<>(1);

    RaceEntry(String key, String service, Report.Found found, long time) {
        Report.Found kept = (Report.Found) ReportShortener.shorten(found, MAX_EXAMPLE_BYTES);
        int size = ReportJson.encode(kept).length;
        this.id = UUID.nameUUIDFromBytes(key.getBytes(StandardCharsets.UTF_8)).toString();
        this.example = kept;
        this.bytes = size;
        this.service = service;
        this.firstSeen = time;
        this.lastSeen = time;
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

    /** Writes the race's row in the list. */
    void write(JsonGenerator json) throws IOException {
        Race race = example.asRace().orElseThrow();
        json.writeStartObject();
        json.writeStringField("id", id);
        json.writeStringField("service", service);
        json.writeStringField("fingerprint", race.fingerprint());
        json.writeStringField("variable", race.variable());
        json.writeArrayFieldStart("accesses");
        write(json, race.first());
        write(json, race.second());
        json.writeEndArray();
        json.writeNumberField("count", Math.max(count, 1));
        json.writeNumberField("runs", Math.max(runs, 1));
        json.writeNumberField("firstSeen", firstSeen);
        json.writeNumberField("lastSeen", lastSeen);
        json.writeEndObject();
    }

    private static void write(JsonGenerator json, Access access) throws IOException {
        json.writeStartObject();
        json.writeStringField("op", access.op().mnemonic());
        json.writeStringField("thread", access.thread());
        json.writeStringField("site", Words.site(access.site()));
        json.writeEndObject();
    }
}
