package dev.shortrace.cli.web;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.description.Description;
import dev.shortrace.analysis.description.Incidents;
import dev.shortrace.analysis.description.Place;
import dev.shortrace.analysis.description.Verdict;
import dev.shortrace.analysis.description.Words;
import dev.shortrace.analysis.grouping.Bug;
import dev.shortrace.analysis.grouping.Bugs;
import dev.shortrace.analysis.grouping.Subject;
import dev.shortrace.connectors.report.ReportJson;
import dev.shortrace.connectors.report.ReportShortener;
import dev.shortrace.detectors.Summary;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a page shows: the bugs and the traces, folded from reports into a bounded space. When it is full, a live board
 * drops the bug seen longest ago, and a file's board keeps its first bugs. Any thread may call it.
 */
final class Board {
    static final int MAX_BUGS = 2000;
    static final int MAX_TRACES = 1000;
    private static final int MAX_BUG_BYTES = 16 << 20;
    private static final int MAX_FINDING_BYTES = 64 << 10;
    private static final int MAX_NAME_CHARS = 4096;

    private final boolean live;
    private final Bugs bugs = new Bugs();

    /** A live board keeps these in the order last seen. */
    private final Map<Bug, BugEntry> entries = new LinkedHashMap<>();

    private final Map<String, TraceEntry> traces = new LinkedHashMap<>();
    private long bugBytes;
    private long omittedBugs;
    private long omittedTraces;
    private long skippedRecords;
    private String skipCause = "";
    private long version;

    Board(boolean live) {
        this.live = live;
    }

    synchronized void accept(Report report, long time) {
        version++;
        TraceEntry trace = trace(PlainText.shorten(report.trace(), MAX_NAME_CHARS));
        trace.seen(time);
        report.accept(new Update(trace, time));
    }

    synchronized void skipped(String cause) {
        version++;
        skippedRecords++;
        skipCause = PlainText.shorten(cause, MAX_NAME_CHARS);
    }

    /** Changes whenever the board does. */
    synchronized long version() {
        return version;
    }

    synchronized List<String> bugIds() {
        return entries.values().stream().map(entry -> entry.id).toList();
    }

    synchronized Optional<Description> describe(String id) {
        return entries.values().stream()
                .filter(entry -> entry.id.equals(id))
                .findFirst()
                .map(entry -> Description.of(entry.bug));
    }

    synchronized void write(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeBooleanField("live", live);
        json.writeStringField("found", Words.counts(entries.keySet()));
        json.writeNumberField("omittedBugs", omittedBugs);
        json.writeNumberField("omittedTraces", omittedTraces);
        json.writeNumberField("skippedRecords", skippedRecords);
        json.writeStringField("skipCause", skipCause);
        json.writeArrayFieldStart("bugs");
        for (BugEntry entry : entries.values()) {
            entry.write(json);
        }
        json.writeEndArray();
        json.writeArrayFieldStart("traces");
        for (TraceEntry trace : traces.values()) {
            trace.write(json);
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    /** An id that comes again after its summary is a new run. */
    private TraceEntry trace(String id) {
        TraceEntry trace = traces.get(id);
        if (trace == null || trace.finished()) {
            trace = new TraceEntry(id);
        }
        moveToEnd(traces, id, trace);
        if (traces.size() > MAX_TRACES) {
            TraceEntry dropped = traces.values().stream()
                    .filter(TraceEntry::finished)
                    .findFirst()
                    .orElseGet(() -> traces.values().iterator().next());
            traces.remove(dropped.id);
            entries.values().forEach(entry -> entry.withdraw(dropped));
            omittedTraces++;
        }
        return trace;
    }

    private void add(TraceEntry trace, Report.Found whole, long time) {
        Report.Found found = (Report.Found) ReportShortener.shorten(whole, MAX_FINDING_BYTES);
        boolean acrossFiles = !live && Subject.isFromAgent(found.finding());
        String scope = acrossFiles ? "" : live || Place.namesSource(found.finding()) ? trace.service : trace.id;
        if (!live && (entries.size() == MAX_BUGS || bugBytes > MAX_BUG_BYTES) && !bugs.contains(found, scope)) {
            omittedBugs++;
            return;
        }
        Bugs.Added added = bugs.add(found, scope);
        BugEntry entry = entries.computeIfAbsent(
                added.bug(), bug -> new BugEntry(bug, acrossFiles ? trace.service : scope, time));
        if (added.change() != Bug.Change.NONE) {
            int bytes = ReportJson.encode(found).length;
            entry.grow(bytes);
            bugBytes += bytes;
        }
        entry.countReport(trace, time);
        moveToEnd(entries, entry.bug, entry);
        while (live && (entries.size() > MAX_BUGS || bugBytes > MAX_BUG_BYTES)) {
            BugEntry oldest = entries.values().iterator().next();
            bugBytes -= oldest.bytes();
            entries.remove(oldest.bug);
            bugs.remove(oldest.bug);
            omittedBugs++;
        }
    }

    private void count(TraceEntry trace, Summary totals, long time) {
        bugs.ownCode().add(totals);
        for (BugEntry entry : List.copyOf(entries.values())) {
            boolean ofTrace =
                    entry.service.equals(trace.id) || entry.service.equals(trace.service) || entry.isReportedBy(trace);
            if (ofTrace && entry.countAtLeast(trace, entry.occurrencesIn(totals), time)) {
                moveToEnd(entries, entry.bug, entry);
            }
        }
    }

    private <K, V> void moveToEnd(Map<K, V> map, K key, V value) {
        if (live) {
            map.remove(key);
        }
        map.put(key, value);
    }

    /** Applies one report of a trace. */
    private final class Update implements Report.Visitor<RuntimeException> {
        private final TraceEntry trace;
        private final long time;

        Update(TraceEntry trace, long time) {
            this.trace = trace;
            this.time = time;
        }

        @Override
        public void found(Report.Found found) {
            found.asRace().ifPresent(race -> trace.race());
            add(trace, found, time);
        }

        @Override
        public void gap(Report.Gap gap) {
            trace.gap(Incidents.describe(gap));
        }

        @Override
        public void rejected(Report.Rejected rejected) {
            trace.rejected(Incidents.describe(rejected));
        }

        @Override
        public void progress(Report.Progress progress) {
            trace.totals(progress.detector(), progress.window(), progress.totals(), Verdict.of(progress), time);
            count(trace, progress.totals(), time);
        }

        @Override
        public void finished(Report.Finished end) {
            trace.totals(end.detector(), end.window(), end.totals(), Verdict.of(end), time);
            count(trace, end.totals(), time);
            trace.finish(end.error() != null);
            entries.values().forEach(entry -> entry.settle(trace));
        }
    }
}
