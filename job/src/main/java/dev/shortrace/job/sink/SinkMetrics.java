package dev.shortrace.job.sink;

import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** The sink's metrics. Their names are an interface: dashboards and alerts rest on them. */
record SinkMetrics(
        Counter failedCommits, Counter shortenedRecords, Counter droppedReports, Counter droppedDeadLetters) {
    static SinkMetrics of(MetricGroup operator) {
        MetricGroup group = operator.addGroup("shortrace");
        return new SinkMetrics(
                group.counter("failedCommits"),
                group.counter("shortenedRecords"),
                group.counter("droppedReports"),
                group.counter("droppedDeadLetters"));
    }
}
