package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.ReportReader;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The reports that a consumer of the topic has seen, progress aside. */
final class CommittedReports implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(4);

    private final ReportReader reader;
    private final List<Report> seen = new ArrayList<>();

    CommittedReports(KafkaAccess kafka, String topic) throws IOException {
        reader = new ReportReader(kafka, topic, foreign -> fail(foreign));
    }

    /** Waits until there have been {@code count} reports of this kind, and returns all reports so far. */
    List<Report> await(long count, Class<? extends Report> kind) throws IOException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (seen.stream().filter(kind::isInstance).count() < count) {
            assertThat(System.nanoTime() - deadline)
                    .as("waiting for %d of %s, with %d reports so far", count, kind.getSimpleName(), seen.size())
                    .isNegative();
            reader.poll(Duration.ofMillis(100)).stream()
                    .map(ReportReader.Entry::report)
                    .filter(report -> !report.isProgress())
                    .forEach(seen::add);
        }
        return seen;
    }

    /** Waits for a share of the expected reports, so that a checkpoint in mid-trace is certain. */
    void awaitPercent(int percent, List<Report> expected) throws IOException {
        await((long) expected.size() * percent / 100, Report.Found.class);
    }

    /** Waits for every summary, and checks that each trace has the expected reports, once each and in order. */
    void assertEqualTo(List<Report> expected) throws IOException {
        Map<String, List<Report>> wanted = byTrace(expected);
        Map<String, List<Report>> actual = byTrace(await(wanted.size(), Report.Finished.class));
        assertThat(actual.keySet()).isEqualTo(wanted.keySet());
        wanted.forEach((trace, reports) -> assertThat(actual.get(trace)).containsExactlyElementsOf(reports));
    }

    @Override
    public void close() {
        reader.close();
    }

    private static Map<String, List<Report>> byTrace(List<Report> reports) {
        return reports.stream().collect(Collectors.groupingBy(Report::trace));
    }
}
