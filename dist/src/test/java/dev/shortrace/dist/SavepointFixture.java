package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.Report;
import dev.shortrace.cli.embedded.DataFolder;
import dev.shortrace.cli.embedded.EmbeddedCluster;
import dev.shortrace.detectors.Settings;
import dev.shortrace.job.options.JobSpec;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;

/**
 * A savepoint that every later release has to open. It holds a trace as a snapshot, a trace as a log with a gap in it,
 * an ended trace, and reports that a new broker has not been given yet.
 *
 * <p>When a format gets a new version, keep the old folders, raise {@link #LATEST}, and write its folder with {@code
 * -Dit.test=StreamingJobIT -Dshortrace.writeSavepoint}.
 */
final class SavepointFixture {
    static final int LATEST = 2;

    private static final Settings SETTINGS = Settings.DEFAULT.withWindow(100);
    private static final int FILLER = 90_000;
    private static final int RECORDS = 5;

    private SavepointFixture() {}

    static EmbeddedCluster.Job restoreAndCheck(Pipeline pipeline, int version) throws Exception {
        JobSpec spec = pipeline.job(name(version), SETTINGS);
        // The savepoint's offsets lie past these. A job that read them would reject them.
        pipeline.send(spec, "stale", "?".repeat(RECORDS).split(""));
        pipeline.send(spec, "ended", "T3|w(x)|3", "#!end");
        pipeline.send(spec, "snapshot", "T2|w(x)|after", "#!end");
        pipeline.send(spec, "log", "T2|w(lost)|after", "T2|w(x)|after", "#!end");
        EmbeddedCluster.Job job = pipeline.submit(spec, Map.of(DataFolder.RESUME_FROM, "file:" + folder(version)));

        try (CommittedReports reports = pipeline.reports(spec)) {
            assertThat(reports.await(3, Report.Finished.class))
                    .map(SavepointFixture::describe)
                    .containsExactlyInAnyOrder(
                            "ended: race 0-1",
                            "ended: 2 events",
                            "snapshot: race 90000-90001",
                            "snapshot: 90002 events",
                            "log: Rejected",
                            "log: Gap",
                            "log: race 1-3",
                            "log: 4 events");
        }
        return job;
    }

    /** The job takes no checkpoint first, so all its reports are still in the savepoint. */
    static void write(Path scratch) throws Exception {
        try (Pipeline pipeline = new Pipeline(scratch.resolve("pipeline"))) {
            JobSpec spec = pipeline.job(name(LATEST), SETTINGS);
            pipeline.send(spec, "ended", "T1|w(x)|1\nT2|w(x)|2\n#!end");
            pipeline.send(spec, "snapshot", "T1|r(y)|1\n".repeat(FILLER) + "T1|w(x)|before");
            pipeline.send(spec, "log", "T1|w(lost)|before", "nonsense", "T1|w(x)|before");
            EmbeddedCluster.Job job = pipeline.submit(
                    spec,
                    Map.of(
                            "execution.checkpointing.interval", "1 h",
                            "execution.checkpointing.min-pause", "1 h",
                            "execution.checkpointing.data-inline-threshold", "1 mb"));
            pipeline.awaitMetric(job, "events", FILLER + 5);
            Path written = Path.of(URI.create(job.stopWithSavepoint(scratch)));
            Files.copy(
                    written.resolve("_metadata"),
                    Files.createDirectories(folder(LATEST)).resolve("_metadata"),
                    StandardCopyOption.REPLACE_EXISTING);
        }
    }

    private static Path folder(int version) {
        return Shortrace.CHECKOUT.resolve("dist/src/test/resources/savepoint-v" + version);
    }

    /** A savepoint holds the name of its events topic, and the fixtures share a broker. */
    private static String name(int version) {
        return version == 1 ? "fixture" : "fixture-v" + version;
    }

    private static String describe(Report report) {
        String what = report.asRace()
                .map(race ->
                        "race " + race.first().index() + "-" + race.second().index())
                .or(() -> report.asFinished().map(end -> end.totals().events() + " events"))
                .orElse(report.getClass().getSimpleName());
        return report.trace() + ": " + what;
    }
}
