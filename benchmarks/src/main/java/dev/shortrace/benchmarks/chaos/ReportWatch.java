package dev.shortrace.benchmarks.chaos;

import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.ReportReader;
import dev.shortrace.connectors.kafka.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** Reads the committed reports as they come, and notes when the job has got through each round of the load. */
final class ReportWatch implements Callable<Void> {
    private final KafkaAccess kafka;
    private final int[] latestRounds = new int[TraceLoad.SERVICES];
    private final ConcurrentNavigableMap<Integer, Long> nanosByRound = new ConcurrentSkipListMap<>();
    private volatile @Nullable List<String> allTraces;

    ReportWatch(KafkaAccess kafka) {
        this.kafka = kafka;
    }

    /** The {@link System#nanoTime} at which every service first had a report from after this round. */
    Optional<Long> timeOfPassing(int round) {
        return Optional.ofNullable(nanosByRound.higherEntry(round)).map(Map.Entry::getValue);
    }

    /** Lets the reading end once each of these traces has its summary. */
    void endWith(List<String> traces) {
        allTraces = traces;
    }

    @Override
    public @Nullable Void call() throws IOException {
        Set<String> finished = new HashSet<>();
        try (ReportReader reader = new ReportReader(kafka, Topics.DEFAULT.reports(), ReportWatch::refuse)) {
            for (List<String> all = null; all == null || !finished.containsAll(all); all = allTraces) {
                for (ReportReader.Entry entry : reader.poll(Duration.ofMillis(100))) {
                    entry.report().asFinished().ifPresent(end -> finished.add(end.trace()));
                    noteRound(entry.report());
                }
            }
        }
        return null;
    }

    /** Reads the topic from its start to its present end. */
    static ReportDigests readAll(KafkaAccess kafka) throws IOException {
        ReportDigests digests = new ReportDigests();
        try (ReportReader reader = new ReportReader(kafka, Topics.DEFAULT.reports(), ReportWatch::refuse)) {
            while (!reader.caughtUp()) {
                reader.poll(Duration.ofMillis(100)).forEach(entry -> digests.add(entry.report()));
            }
        }
        return digests;
    }

    private void noteRound(Report report) {
        String site = report.asRace().map(race -> race.second().site()).orElse("");
        if (site.startsWith(TraceLoad.RACE_SITE)) {
            latestRounds[TraceLoad.serviceOf(report.trace())] =
                    Integer.parseInt(site.substring(TraceLoad.RACE_SITE.length()));
            nanosByRound.putIfAbsent(Arrays.stream(latestRounds).min().orElseThrow(), System.nanoTime());
        }
    }

    private static void refuse(String cause) {
        throw new IllegalStateException("the reports topic has something else at " + cause);
    }
}
