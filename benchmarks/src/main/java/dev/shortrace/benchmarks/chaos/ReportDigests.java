package dev.shortrace.benchmarks.chaos;

import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.report.ReportJson;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/** A digest of each report, in order for each trace. Progress records depend on the clock, and are left out. */
final class ReportDigests {
    private final Map<String, List<UUID>> byTrace = new HashMap<>();
    private final Map<String, Long> byKind = new TreeMap<>();

    void add(Report report) {
        if (!report.isProgress()) {
            byTrace.computeIfAbsent(report.trace(), trace -> new ArrayList<>())
                    .add(UUID.nameUUIDFromBytes(ReportJson.encode(report)));
            Object kind = report.asFinding().map(Object.class::cast).orElse(report);
            byKind.merge(kind.getClass().getSimpleName(), 1L, Long::sum);
        }
    }

    /** How many there are of a class of finding, or of another report. */
    long count(Class<?> kind) {
        return byKind.getOrDefault(kind.getSimpleName(), 0L);
    }

    /** How many reports this has that the other lacks. One that is here twice and there once counts as one. */
    long surplusOver(ReportDigests other) {
        Map<UUID, Long> counts = new HashMap<>();
        byTrace.values().forEach(digests -> digests.forEach(digest -> counts.merge(digest, 1L, Long::sum)));
        other.byTrace.values().forEach(digests -> digests.forEach(digest -> counts.merge(digest, -1L, Long::sum)));
        return counts.values().stream().mapToLong(count -> Math.max(count, 0)).sum();
    }

    boolean hasSameReportsInOrder(ReportDigests other) {
        return byTrace.equals(other.byTrace);
    }
}
