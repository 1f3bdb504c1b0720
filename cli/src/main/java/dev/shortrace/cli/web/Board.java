package dev.shortrace.cli.web;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.cli.output.Incidents;
import dev.shortrace.cli.output.Place;
import dev.shortrace.detectors.Summary;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a page shows: the distinct races and the traces, folded from reports into a bounded space. When it is full, a
 * live board drops the race seen longest ago, and a file's board keeps its first races. Any thread may call it.
 */
final class Board {
    static final int MAX_RACES = 2000;
    static final int MAX_TRACES = 1000;
    private static final int MAX_RACE_BYTES = 16 << 20;
    private static final int MAX_NAME_CHARS = 4096;

    private final boolean live;

    /** A live board keeps these in the order last seen. */
    private final Map<String, RaceEntry> races = new LinkedHashMap<>();

    private final Map<String, TraceEntry> traces = new LinkedHashMap<>();
    private long raceBytes;
    private long omittedRaces;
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
        if (report instanceof Report.Found found && found.asRace().isPresent()) {
            trace.race();
            race(trace, found, time);
        } else if (report instanceof Report.Gap gap) {
            trace.gap(Incidents.describe(gap));
        } else if (report instanceof Report.Rejected rejected) {
            trace.rejected(Incidents.describe(rejected));
        } else if (report instanceof Report.Progress progress) {
            trace.totals(progress.detector(), progress.window(), progress.totals(), null, time);
            count(trace, progress.totals(), time);
        } else if (report instanceof Report.Finished end) {
            trace.totals(end.detector(), end.window(), end.totals(), end.error(), time);
            count(trace, end.totals(), time);
            trace.finish(end.error() != null);
            races.values().forEach(race -> race.settle(trace));
        }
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

    synchronized List<RaceEntry> races() {
        return List.copyOf(races.values());
    }

    synchronized void write(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeBooleanField("live", live);
        json.writeNumberField("omittedRaces", omittedRaces);
        json.writeNumberField("omittedTraces", omittedTraces);
        json.writeNumberField("skippedRecords", skippedRecords);
        json.writeStringField("skipCause", skipCause);
        json.writeArrayFieldStart("races");
        for (RaceEntry race : races.values()) {
            race.write(json);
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
            races.values().forEach(race -> race.withdraw(dropped));
            omittedTraces++;
        }
        return trace;
    }

    private void race(TraceEntry trace, Report.Found found, long time) {
        String scope = live || Place.namesSource(found.asRace().orElseThrow()) ? trace.service : trace.id;
        String key = key(scope, found.asRace().orElseThrow().fingerprint());
        RaceEntry race = races.get(key);
        if (race == null) {
            if (!live && (races.size() == MAX_RACES || raceBytes > MAX_RACE_BYTES)) {
                omittedRaces++;
                return;
            }
            race = new RaceEntry(key, scope, found, time);
            raceBytes += race.bytes;
        }
        race.countReport(trace, time);
        moveToEnd(races, key, race);
        while (live && (races.size() > MAX_RACES || raceBytes > MAX_RACE_BYTES)) {
            Map.Entry<String, RaceEntry> oldest = races.entrySet().iterator().next();
            raceBytes -= oldest.getValue().bytes;
            races.remove(oldest.getKey());
            omittedRaces++;
        }
    }

    private void count(TraceEntry trace, Summary totals, long time) {
        totals.occurrences().forEach((fingerprint, occurrences) -> {
            for (String scope : List.of(trace.id, trace.service)) {
                String key = key(scope, fingerprint);
                RaceEntry race = races.get(key);
                if (race != null) {
                    if (race.countAtLeast(trace, occurrences, time)) {
                        moveToEnd(races, key, race);
                    }
                    return;
                }
            }
        });
    }

    private static String key(String scope, String fingerprint) {
        return scope + "\n" + PlainText.shorten(fingerprint, Long.SIZE);
    }

    private <T> void moveToEnd(Map<String, T> entries, String key, T entry) {
        if (live) {
            entries.remove(key);
        }
        entries.put(key, entry);
    }
}
