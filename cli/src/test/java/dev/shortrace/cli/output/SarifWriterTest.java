package dev.shortrace.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.report.KnownFindings;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SarifWriterTest {
    private static final Schema SARIF = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
            .getSchema(SarifWriterTest.class.getResourceAsStream("/schema/sarif-schema-2.1.0.json"));

    @TempDir
    Path folder;

    @Test
    void givesBothLocationsAndTheFingerprint() throws IOException {
        List<Report> reports = Samples.hiddenRace("shop/1");
        JsonNode run = validRun(reports, Samples.sources(folder));

        JsonNode result = run.at("/results/0");
        assertThat(result.at("/locations/0/physicalLocation/artifactLocation/uri")
                        .asText())
                .endsWith("/com/acme/Cache.java");
        assertThat(result.at("/locations/0/physicalLocation/region/startLine").asInt())
                .isEqualTo(18);
        assertThat(result.at("/relatedLocations/0/physicalLocation/region/startLine")
                        .asInt())
                .isEqualTo(8);
        assertThat(result.at("/stacks/0/frames")).hasSize(2);
        assertThat(result.at("/partialFingerprints/shortrace~1v1").asText())
                .isEqualTo(
                        ((Report.Found) reports.get(0)).asRace().orElseThrow().fingerprint());
        assertThat(run.at("/invocations/0/executionSuccessful").asBoolean()).isTrue();
    }

    @Test
    void givesOneResultForEachBugWithItsRuleAndLevel() throws IOException {
        JsonNode run = validRun(ShopSample.reports("run/Shop-1"));

        assertThat(run.get("results"))
                .map(result -> result.get("ruleId").asText() + " "
                        + result.get("level").asText())
                .containsExactly("data-race error", "deadlock error", "suspected-race warning", "data-race warning");
        assertThat(run.get("results"))
                .allSatisfy(result -> assertThat(run.at("/tool/driver/rules/" + result.get("ruleIndex") + "/id"))
                        .isEqualTo(result.get("ruleId")));
        assertThat(run.at("/invocations/0").findValuesAsText("text"))
                .anyMatch(text -> text.contains("'org.pool' matched no class"));
    }

    @Test
    void givesEachStackAsACodeFlowThatEndsAtItsAccess() throws IOException {
        JsonNode flows = validRun(ShopSample.reports("run/Shop-1")).at("/results/0/codeFlows");

        assertThat(flows).hasSize(2);
        assertThat(flows.get(0).findValuesAsText("uri")).containsExactly("com/acme/Api.java", "com/acme/Cart.java");
        assertThat(flows.get(0).findValuesAsText("text"))
                .last()
                .asString()
                .contains("during the test com.acme.CartTest.adds");
    }

    @Test
    void alertsAreToldApartAndKeepTheirHashesWhenLinesMove() throws IOException {
        List<String> before = validRun(ShopSample.reports("run/Shop-1")).findValuesAsText("primaryLocationLineHash");
        List<String> after = validRun(ShopSample.reports("run/Shop-2", Settings.DEFAULT, 5))
                .findValuesAsText("primaryLocationLineHash");

        assertThat(before).hasSize(4).doesNotHaveDuplicates().isEqualTo(after);
    }

    @Test
    void theSchemaCheckCanFail() throws IOException {
        JsonNode log = new ObjectMapper().readTree(write(Samples.races("t", 1)).toFile());
        ((ObjectNode) log.at("/runs/0/results/0/locations/0/physicalLocation/artifactLocation"))
                .put("uri", "not a uri");
        assertThat(SARIF.validate(log)).isNotEmpty();
    }

    @Test
    void isValidWithNoRace() throws IOException {
        assertThat(validRun(Samples.noRace("t")).get("results")).isEmpty();
    }

    @Test
    void doesNotCallARunWithoutASummarySuccessful() throws IOException {
        JsonNode run = validRun(Samples.races("t", 1).subList(0, 1));
        assertThat(run.at("/invocations/0/executionSuccessful").asBoolean(true)).isFalse();
    }

    @Test
    void oneTracesSummaryDoesNotVouchForAnother() throws IOException {
        List<Report> signsOfLife = List.of(
                new Report.Gap("open", 0, 5, "events are missing"),
                Samples.progress(Samples.noRace("open")),
                Samples.hiddenRace("open").get(0));
        for (Report report : signsOfLife) {
            List<Report> reports = new ArrayList<>(Samples.hiddenRace("ended"));
            reports.add(report);
            assertThat(validRun(reports)
                            .at("/invocations/0/executionSuccessful")
                            .asBoolean(true))
                    .as(report.getClass().getSimpleName())
                    .isFalse();
        }
    }

    @Test
    void warnsOfAPartitionsLoss() throws IOException {
        List<Report> reports = new ArrayList<>(Samples.noRace("t"));
        reports.add(new Report.Gap("", 0, 0, "retention removed offsets 8 to 9"));

        JsonNode invocation = validRun(reports).at("/invocations/0");
        assertThat(invocation.at("/toolExecutionNotifications/1/level").asText())
                .isEqualTo("warning");
        assertThat(invocation.at("/toolExecutionNotifications/1/message/text").asText())
                .isEqualTo("Whole traces may be missing: retention removed offsets 8 to 9.");
        assertThat(invocation.get("executionSuccessful").asBoolean()).isTrue();
    }

    @Test
    void mergesTracesOnlyWhereSitesNameSource() throws IOException {
        List<Report> reports = new ArrayList<>();
        for (String trace : List.of("a.std", "b.std")) {
            reports.addAll(Samples.hiddenRace(trace));
            reports.addAll(Samples.repeatedRace(trace, Settings.DEFAULT.withEveryEvent(true), 3));
        }
        assertThat(validRun(reports).get("results").findValuesAsText("trace"))
                .containsExactly("a.std", "a.std", "b.std");
    }

    @Test
    void keepsNamesAsText() throws IOException {
        JsonNode run = validRun(Samples.hostile());
        assertThat(run.findValuesAsText("text"))
                .noneMatch(text -> text.contains(" [a](b)") || text.contains("){0}"))
                .allSatisfy(text -> assertThat(text).doesNotContainPattern(Samples.CONTROL));
        assertThat(run.at("/results/0/properties/variable").asText()).isEqualTo(Samples.HOSTILE);
        assertThat(Files.readString(folder.resolve("report.sarif"))).doesNotContainPattern(Samples.CONTROL);
    }

    @Test
    void aTraceThatWasCutShortIsAWarningUnlessNothingWasAnalysed() throws IOException {
        Summary some = Samples.progress(Samples.noRace("t")).totals();
        Summary none = Samples.progress(Samples.races("t", 0)).totals();

        JsonNode killed = validRun(List.of(new Report.Finished("t", Algorithm.SYNCP, 9, some, "truncated")))
                .at("/invocations/0");
        JsonNode missing = validRun(List.of(new Report.Finished("t", Algorithm.SYNCP, 9, none, "no such file")))
                .at("/invocations/0");

        assertThat(killed.get("executionSuccessful").asBoolean()).isTrue();
        assertThat(killed.findValuesAsText("level")).containsExactly("warning");
        assertThat(killed.findValuesAsText("text")).singleElement().asString().contains("truncated");
        assertThat(missing.get("executionSuccessful").asBoolean(true)).isFalse();
    }

    @Test
    void servesAsABaseline() throws IOException {
        Path log = write(Samples.repeatedRace("t", Settings.DEFAULT, 3));
        Settings settings = Settings.DEFAULT.withSuppressions(KnownFindings.load(List.of(), List.of(log)));
        JsonNode run = validRun(Samples.repeatedRace("t", settings, 3));
        assertThat(run.get("results")).isEmpty();
        assertThat(run.findValuesAsText("text")).contains("t: Events kept out by the baseline: 3.");
    }

    @Test
    void countsWhatDoesNotFit() throws IOException {
        List<Report> reports = new ArrayList<>(Samples.races("t", SarifWriter.MAX_RESULTS + 3));
        for (int i = 0; i < SarifWriter.MAX_NOTIFICATIONS; i++) {
            reports.add(new Report.Rejected("t", 0, i, "bad"));
        }
        Path log = write(reports);
        assertThat(KnownFindings.load(List.of(), List.of(log)).baseline().size())
                .isEqualTo(SarifWriter.MAX_RESULTS);
        assertThat(Files.readString(log).contains("leaves out 3 race reports and 1 notification;"))
                .isTrue();
    }

    private JsonNode validRun(List<Report> reports, Path... sources) throws IOException {
        JsonNode log = new ObjectMapper().readTree(write(reports, sources).toFile());
        assertThat(SARIF.validate(log)).isEmpty();
        assertThat(log.at("/runs/0/automationDetails/id").asText()).isEqualTo("shop/");
        return log.at("/runs/0");
    }

    private Path write(List<Report> reports, Path... sources) throws IOException {
        Path file = folder.resolve("report.sarif");
        Samples.write(new SarifWriter(Destination.file(file), new SourcePath(List.of(sources)), "shop"), reports);
        return file;
    }
}
