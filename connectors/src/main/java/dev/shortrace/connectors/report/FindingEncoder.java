package dev.shortrace.connectors.report;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import dev.shortrace.detectors.Suspect;
import dev.shortrace.detectors.Witness;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the fields of a finding. {@link FindingDecoder} is its mirror. */
final class FindingEncoder implements Finding.Visitor<FindingEncoder.Fields> {
    /** The fields of one finding, yet to be written. */
    interface Fields {
        void write() throws IOException;
    }

    private final JsonGenerator json;
    private final FieldWriter fields;

    FindingEncoder(JsonGenerator json) {
        this.json = json;
        fields = new FieldWriter(json);
    }

    @Override
    public Fields race(Race race) {
        return () -> {
            accesses(race, race.variable(), race.first(), race.second());
            fields.optional("confirmed", race.confirmed());
            witness(race.witness());
        };
    }

    @Override
    public Fields suspect(Suspect suspect) {
        return () -> {
            accesses(suspect, suspect.variable(), suspect.first(), suspect.second());
            fields.texts("orderedBy", suspect.orderedBy());
        };
    }

    @Override
    public Fields deadlock(Deadlock deadlock) {
        return () -> {
            json.writeStringField("name", deadlock.name());
            spanAndHashes(deadlock);
            json.writeArrayFieldStart("waits");
            for (Deadlock.Wait wait : deadlock.waits()) {
                attempt(wait);
            }
            json.writeEndArray();
            fields.optional("hung", deadlock.hung());
            fields.optional("orderedBy", deadlock.orderedBy());
            witness(deadlock.witness());
        };
    }

    private void accesses(Finding finding, String variable, Access first, Access second) throws IOException {
        json.writeStringField("variable", variable);
        fields.optional("name", finding.name(), variable);
        spanAndHashes(finding);
        access("first", first);
        access("second", second);
    }

    private void spanAndHashes(Finding finding) throws IOException {
        json.writeNumberField("span", finding.span());
        json.writeStringField("fingerprint", finding.fingerprint());
        fields.optional("identity", finding.identity(), finding.fingerprint());
        fields.optional("key", finding.key(), finding.fingerprint());
    }

    private void access(String field, Access access) throws IOException {
        json.writeObjectFieldStart(field);
        json.writeNumberField("index", access.index());
        json.writeStringField("thread", access.thread());
        json.writeStringField("op", access.op().mnemonic());
        json.writeStringField("site", access.site());
        fields.optional("frame", access.frame(), access.site());
        fields.texts("stack", access.stack());
        json.writeStringField("threadOrigin", access.threadOrigin());
        fields.optional("originFrame", access.originFrame(), access.threadOrigin());
        fields.optional("originStack", access.originStack());
        sections("locks", access.locks());
        fields.optional("own", access.own());
        fields.optional("lazy", access.lazy());
        fields.optional("test", access.test(), "");
        json.writeEndObject();
    }

    private void attempt(Deadlock.Wait wait) throws IOException {
        json.writeStartObject();
        json.writeNumberField("index", wait.index());
        json.writeStringField("thread", wait.thread());
        json.writeStringField("lock", wait.lock());
        fields.optional("name", wait.name(), wait.lock());
        json.writeStringField("site", wait.site());
        fields.optional("frame", wait.frame(), wait.site());
        fields.texts("stack", wait.stack());
        fields.optional("own", wait.own());
        fields.optional("test", wait.test(), "");
        json.writeFieldName("held");
        section(wait.held());
        json.writeEndObject();
    }

    private void witness(@Nullable Witness witness) throws IOException {
        if (witness == null) {
            return;
        }
        json.writeObjectFieldStart("witness");
        json.writeNumberField("from", witness.from());
        json.writeArrayFieldStart("threads");
        for (Witness.Progress progress : witness.threads()) {
            json.writeStartObject();
            json.writeStringField("thread", progress.thread());
            json.writeNumberField("through", progress.through());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeNumberField("omittedThreads", witness.omittedThreads());
        sections("sections", witness.sections());
        json.writeEndObject();
    }

    private void sections(String field, List<Section> sections) throws IOException {
        json.writeArrayFieldStart(field);
        for (Section section : sections) {
            section(section);
        }
        json.writeEndArray();
    }

    private void section(Section section) throws IOException {
        json.writeStartObject();
        json.writeStringField("thread", section.thread());
        json.writeStringField("lock", section.lock());
        fields.optional("name", section.name(), section.lock());
        json.writeStringField("site", section.site());
        fields.optional("frame", section.frame(), section.site());
        fields.optional("stack", section.stack());
        json.writeNumberField("acquired", section.acquired());
        json.writeNumberField("released", section.released());
        fields.optional("own", section.own());
        fields.optional("shared", section.shared());
        json.writeEndObject();
    }
}
