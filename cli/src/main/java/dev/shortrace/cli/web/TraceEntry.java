package dev.shortrace.cli.web;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.description.Table;
import dev.shortrace.analysis.description.Verdict;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What is known of one trace, in a bounded space. Guarded by its {@link Board}. */
final class TraceEntry {
    private static final int RATES = 30;
    private static final int INCIDENTS = 5;
    private static final int PATTERNS = 100;
    private static final int PATTERN_CHARS = 120;
    private static final int SENTENCES = 16;
    private static final int SENTENCE_CHARS = 500;

    /** The name of a trace file, which is no run of the folder that it was published from. */
    private static final Pattern FILE = Pattern.compile("\\.(std|data|rr|csv|srb|gz|zst|xz|bz2)(#\\d+)?$");

    final String id;
    final String service;

    private final Deque<Long> rates = new ArrayDeque<>();
    private final Deque<String> incidents = new ArrayDeque<>();
    private List<Table> tables = List.of();
    private boolean fromAgent;
    private @Nullable Verdict verdict;
    private String detector = "";
    private long window = Settings.ALL;
    private boolean finished;
    private boolean failed;
    private long events;
    private long racyEvents;
    private long gaps;
    private long rejected;
    private long suppressed;
    private long baselined;
    private long lastSeen;
    private long rateTime = -1;
    private long rateEvents;
    private long interval;

    TraceEntry(String id) {
        this.id = id;
        this.service = serviceOf(id);
    }

    /** The id {@code service/run} belongs to that service. Any other, such as a path, is a service of its own. */
    static String serviceOf(String trace) {
        int slash = trace.indexOf('/');
        boolean isRun = slash > 0
                && slash == trace.lastIndexOf('/')
                && !trace.startsWith(".")
                && !FILE.matcher(trace).find();
        return isRun ? trace.substring(0, slash) : trace;
    }

    boolean finished() {
        return finished;
    }

    void seen(long time) {
        lastSeen = Math.max(lastSeen, time);
    }

    void race() {
        racyEvents++;
    }

    void gap(String description) {
        gaps++;
        incident("Gap: " + description);
    }

    void rejected(String description) {
        rejected++;
        incident("Rejected: " + description);
    }

    void finish(boolean withError) {
        finished = true;
        failed = withError;
    }

    void totals(String algorithm, long windowEvents, Summary totals, Verdict whole, long time) {
        if (rateTime >= 0 && time > rateTime) {
            interval = time - rateTime;
            keepLast(rates, RATES, (long) (Math.max(0, totals.events() - rateEvents) * 1000.0 / interval));
        }
        if (time > rateTime) {
            rateTime = time;
            rateEvents = totals.events();
        }
        detector = algorithm;
        window = windowEvents;
        events = totals.events();
        racyEvents = totals.racyEvents();
        gaps = Math.max(gaps, totals.gaps());
        baselined = totals.baselined();
        suppressed =
                totals.suppressed().values().stream().mapToLong(Long::longValue).sum();
        fromAgent = !totals.notes().isEmpty();
        tables = List.of(Table.spans(totals, windowEvents), shortened(Table.keptOut(totals, PATTERNS)));
        verdict = new Verdict(
                PlainText.shorten(whole.headline(), SENTENCE_CHARS),
                shortened(whole.warnings()),
                shortened(whole.losses()),
                shortened(whole.notes()));
    }

    private static Table shortened(Table table) {
        return new Table(
                table.heads(),
                table.rows().stream()
                        .map(row ->
                                new Table.Row(row.numbers(), PlainText.shorten(row.text(), PATTERN_CHARS), row.bar()))
                        .toList());
    }

    private static List<String> shortened(List<String> sentences) {
        return sentences.stream()
                .limit(SENTENCES)
                .map(text -> PlainText.shorten(text, SENTENCE_CHARS))
                .toList();
    }

    void write(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("id", id);
        json.writeStringField("service", service);
        json.writeStringField("state", state());
        json.writeStringField("detector", detector);
        if (window != Settings.ALL) {
            json.writeNumberField("window", window);
        }
        json.writeNumberField("events", events);
        json.writeNumberField("racyEvents", racyEvents);
        json.writeNumberField("gaps", gaps);
        json.writeNumberField("rejected", rejected);
        json.writeNumberField("suppressed", suppressed);
        json.writeNumberField("baselined", baselined);
        json.writeNumberField("lastSeen", lastSeen);
        json.writeNumberField("interval", interval);
        if (verdict != null) {
            json.writeStringField("headline", verdict.headline());
        }
        json.writeBooleanField("fromAgent", fromAgent);
        strings(json, "warnings", verdict == null ? List.of() : verdict.warnings());
        if (verdict != null && verdict.losses().contains(Verdict.OWN_SYNC_ONLY)) {
            json.writeStringField("mode", Verdict.OWN_SYNC_ONLY);
        }
        strings(json, "losses", verdict == null ? List.of() : verdict.losses());
        strings(json, "notes", verdict == null ? List.of() : verdict.notes());
        strings(json, "incidents", incidents);
        numbers(json, "rates", rates);
        json.writeArrayFieldStart("tables");
        for (Table table : tables) {
            write(json, table);
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static void write(JsonGenerator json, Table table) throws IOException {
        json.writeStartObject();
        strings(json, "heads", table.heads());
        json.writeArrayFieldStart("rows");
        for (Table.Row row : table.rows()) {
            json.writeStartObject();
            strings(json, "numbers", row.numbers());
            json.writeStringField("text", row.text());
            json.writeNumberField("bar", row.bar());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    static void strings(JsonGenerator json, String field, Collection<String> values) throws IOException {
        json.writeArrayFieldStart(field);
        for (String value : values) {
            json.writeString(value);
        }
        json.writeEndArray();
    }

    private static void numbers(JsonGenerator json, String field, Collection<Long> values) throws IOException {
        json.writeArrayFieldStart(field);
        for (long value : values) {
            json.writeNumber(value);
        }
        json.writeEndArray();
    }

    private String state() {
        if (!finished) {
            return "running";
        }
        return failed ? "failed" : verdict != null && verdict.complete() ? "complete" : "incomplete";
    }

    private void incident(String description) {
        keepLast(incidents, INCIDENTS, PlainText.shorten(description, SENTENCE_CHARS));
    }

    private static <T> void keepLast(Deque<T> recent, int limit, T value) {
        if (recent.size() == limit) {
            recent.removeFirst();
        }
        recent.addLast(value);
    }
}
