package dev.shortrace.job.trace;

import dev.shortrace.detectors.Summary;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** The detectors' metrics. Their names are an interface: dashboards and alerts rest on them. */
final class TraceMetrics {
    final Counter events;
    final Counter races;
    final Counter confirmedRaces;
    final Counter suspects;
    final Counter deadlocks;
    final Counter hungDeadlocks;
    final Counter gaps;
    final Counter pauses;
    final Counter rejectedRecords;
    final Counter resentRecords;
    final Counter droppedRecords;
    final Counter splitTraces;
    final Counter finishedTraces;
    final Counter evictions;
    final AtomicLong liveTraces = new AtomicLong();

    private final Counter racyEvents;
    private final Counter undecided;
    private final AtomicLong heapTraces = new AtomicLong();
    private final AtomicLong stateBytes = new AtomicLong();

    TraceMetrics(MetricGroup operator) {
        MetricGroup group = operator.addGroup("shortrace");
        events = group.counter("events");
        races = group.counter("races");
        confirmedRaces = group.counter("confirmedRaces");
        suspects = group.counter("suspects");
        deadlocks = group.counter("deadlocks");
        hungDeadlocks = group.counter("hungDeadlocks");
        racyEvents = group.counter("racyEvents");
        undecided = group.counter("undecided");
        gaps = group.counter("gaps");
        pauses = group.counter("pauses");
        rejectedRecords = group.counter("rejectedRecords");
        resentRecords = group.counter("resentRecords");
        droppedRecords = group.counter("droppedRecords");
        splitTraces = group.counter("splitTraces");
        finishedTraces = group.counter("finishedTraces");
        evictions = group.counter("evictions");
        group.gauge("liveTraces", liveTraces::get);
        group.gauge("heapTraces", heapTraces::get);
        group.gauge("stateBytes", stateBytes::get);
    }

    void onHeap(long traces, long bytes) {
        heapTraces.lazySet(traces);
        stateBytes.lazySet(bytes);
    }

    /** Counts what a trace's totals have gained since they were last counted. */
    void count(Summary totals, TraceStatus status) {
        racyEvents.inc(totals.racyEvents() - status.countedRacy);
        undecided.inc(totals.undecided() - status.countedUndecided);
        status.countedRacy = totals.racyEvents();
        status.countedUndecided = totals.undecided();
    }
}
