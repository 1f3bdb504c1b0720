package dev.shortrace.job.trace;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.connectors.trace.TraceFormatException;
import dev.shortrace.connectors.wire.RecordDecoder;
import dev.shortrace.events.EventBatch;
import dev.shortrace.job.sink.OutputRecord;
import dev.shortrace.job.source.Bundle;
import dev.shortrace.job.trace.TraceStatus.Phase;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The rules of stream hygiene: for each record, whether it is analysed, dropped or rejected, and where gaps are. */
final class RecordProcessor {
    private static final Logger LOGGER = LoggerFactory.getLogger(RecordProcessor.class);

    private final LiveTraces traces;
    private final TraceMetrics metrics;
    private final RecordDecoder decoder = new RecordDecoder();
    private final EventBatch batch = new EventBatch();
    private String lastWarnedOf = Bundle.NO_TRACE;

    RecordProcessor(LiveTraces traces, TraceMetrics metrics) {
        this.traces = traces;
        this.metrics = metrics;
    }

    /** The status of a trace whose first bundle this is. */
    TraceStatus begin(Bundle bundle) {
        TraceStatus status = new TraceStatus();
        status.partition = bundle.partition();
        status.losses = bundle.nearLoss() ? -1 : bundle.losses();
        metrics.liveTraces.incrementAndGet();
        return status;
    }

    void take(Bundle bundle, TraceStatus status, Collector<OutputRecord> out) throws IOException {
        BundleProcessor records = new BundleProcessor(bundle, status, out);
        for (int at = 0; at < bundle.size(); ) {
            int end = Math.max(bundle.endOfPlainLines(at), at + 1);
            if (end - at > 1 && records.takeTogether(at, end)) {
                at = end;
            }
            for (; at < end; at++) {
                records.take(at);
            }
        }
        if (records.trace != null) {
            traces.settle(bundle.trace(), records.trace);
        }
    }

    void takeKeyless(Bundle bundle, Collector<OutputRecord> out) {
        String loss = bundle.error();
        if (bundle.size() == 0 && loss != null) {
            emit(new Report.Gap(Bundle.NO_TRACE, 0, 0, loss), out);
        }
        for (int at = 0; at < bundle.size(); at++) {
            reject(Bundle.NO_TRACE, bundle, at, "the key, which is the trace id, is missing or over 4096 bytes", out);
        }
    }

    /**
     * Ends the current key's trace after a silence. Nothing tells a producer that has finished from one whose last
     * records never reached Kafka. So the trace ends with a gap.
     */
    void endIdle(String key, TraceStatus status, Collector<OutputRecord> out) throws IOException {
        LiveTrace trace = live(key, status, out);
        String cause = "the trace fell silent with no end marker, so its last events may be lost";
        String error = DetectorGuard.attempt(key, () -> "at the idle end", () -> {
            trace.analysis().endOfEvents(reportsTo(out));
            trace.gap(cause, reportsTo(out));
        });
        end(key, status, error == null ? Phase.IDLE : Phase.STOPPED, error, out);
    }

    /** Emits the current key's summary and frees its detector. */
    private void end(String key, TraceStatus status, Phase phase, @Nullable String error, Collector<OutputRecord> out)
            throws IOException {
        LiveTrace trace = live(key, status, out);
        status.endIndex = trace.analysis().nextIndex();
        status.phase = phase;
        Report.Finished summary = trace.analysis().finish(error);
        traces.delete(key);
        metrics.count(summary.totals(), status);
        metrics.liveTraces.decrementAndGet();
        metrics.finishedTraces.inc();
        emit(summary, out);
    }

    private LiveTrace live(String key, TraceStatus status, Collector<OutputRecord> out) throws IOException {
        return traces.get(key, status.id(key), unreported -> emit(unreported, out));
    }

    private void emit(Report report, Collector<OutputRecord> out) {
        out.collect(counted(report));
    }

    /** Where a detector's reports go, within {@link DetectorGuard#attempt}. */
    private Consumer<Report> reportsTo(Collector<OutputRecord> out) {
        return report -> DetectorGuard.collect(counted(report), out);
    }

    private OutputRecord counted(Report report) {
        report.accept(new ReportCounter(metrics));
        return OutputRecord.report(report);
    }

    private void reject(String id, Bundle bundle, int at, String cause, Collector<OutputRecord> out) {
        deadLetter(bundle, at, cause, out);
        emit(new Report.Rejected(id, bundle.partition(), bundle.offsets()[at], cause), out);
    }

    private void deadLetter(Bundle bundle, int at, String cause, Collector<OutputRecord> out) {
        metrics.rejectedRecords.inc();
        out.collect(OutputRecord.deadLetter(
                bundle.trace(), bundle.value(at), cause, bundle.partition(), bundle.offsets()[at]));
    }

    /** Fills {@link #batch}, or returns why not. */
    private @Nullable String decode(byte @Nullable [] value) {
        try {
            decoder.decode(value, batch);
            return null;
        } catch (TraceFormatException e) {
            return e.getMessage();
        }
    }

    /** The work on one bundle. */
    private final class BundleProcessor {
        private final Bundle bundle;
        private final TraceStatus status;
        private final Collector<OutputRecord> out;
        private final Consumer<Report> reports;
        private @Nullable LiveTrace trace;

        BundleProcessor(Bundle bundle, TraceStatus status, Collector<OutputRecord> out) {
            this.bundle = bundle;
            this.status = status;
            this.out = out;
            this.reports = reportsTo(out);
        }

        /**
         * Analyses one-line records as a single text, which is several times faster. If each line gives one event, the
         * result is the same as for one record at a time. If not, it does nothing and returns false.
         */
        boolean takeTogether(int from, int to) throws IOException {
            if (status.phase != Phase.OPEN || bundle.partition() != status.partition) {
                return false;
            }
            byte[] text = bundle.joined(from, to);
            if (decode(text) != null || batch.size() != to - from) {
                return false;
            }
            analyse(from, text);
            return true;
        }

        void take(int at) throws IOException {
            if (status.phase == Phase.STOPPED) {
                metrics.droppedRecords.inc();
                return;
            }
            byte[] value = bundle.value(at);
            String fault = decode(value);
            if (status.phase != Phase.OPEN && !reopens(at, fault)) {
                return;
            }
            if (fault != null) {
                reject(status.id(bundle.trace()), bundle, at, fault, out);
                gap(at, "the record at " + place(at) + " was rejected");
            } else if (bundle.partition() == status.partition || followsToPartition(at)) {
                analyse(at, Objects.requireNonNull(value));
            }
        }

        private void analyse(int at, byte[] value) throws IOException {
            LiveTrace live = trace();
            if (status.losses != bundle.losses() && !numbered()) {
                String cause = status.losses < 0 ? "its start may be among the records" : "it may have had records";
                if (!gap(at, cause + " that were not read before " + place(at))) {
                    return;
                }
            }
            status.losses = bundle.losses();
            long next = live.analysis().nextIndex();
            if (numbered() && batch.size() > 0 && batch.firstIndex() + batch.size() <= next) {
                metrics.resentRecords.inc();
            }
            long first = numbered() ? Math.max(next, batch.firstIndex()) : next;
            boolean goesOn = survives(at, () -> live.accept(value, batch, reports));
            metrics.events.inc(Math.max(live.analysis().nextIndex() - first, 0));
            if (goesOn
                    && batch.last()
                    && (bundle.error() != null
                            || survives(at, () -> live.analysis().endOfEvents(reports)))) {
                finish(Phase.ENDED, bundle.error());
            }
        }

        /** Returns whether the trace goes on. */
        private boolean gap(int at, String cause) throws IOException {
            LiveTrace live = trace();
            return survives(at, () -> live.gap(cause, reports));
        }

        /** Runs a step of the detector on the records from {@code at}, and stops the trace if it fails. */
        private boolean survives(int at, Runnable step) throws IOException {
            String error = DetectorGuard.attempt(bundle.trace(), () -> "at or after " + place(at), step);
            if (error != null) {
                finish(Phase.STOPPED, error);
            }
            return error == null;
        }

        /** Deals with a record after the summary, which has to stay the last report under its id. */
        private boolean reopens(int at, @Nullable String fault) throws IOException {
            boolean nothingNew = fault == null
                    && (numbered() ? batch.firstIndex() + batch.size() <= status.endIndex : batch.size() == 0);
            if (nothingNew) {
                metrics.resentRecords.inc();
                warnOfEnd();
                status.phase = batch.last() ? Phase.ENDED : status.phase;
                return false;
            }
            if (status.phase == Phase.ENDED) {
                deadLetter(bundle, at, "it came after the end of its trace", out);
                warnOfEnd();
                return false;
            }
            status.beginNextPart();
            status.partition = bundle.partition();
            status.losses = bundle.losses();
            metrics.liveTraces.incrementAndGet();
            return fault != null || numbered() || gap(at, "the trace went on after it had ended as idle");
        }

        /** Kafka keeps no order between partitions, so only numbers can say where a record from another belongs. */
        private boolean followsToPartition(int at) throws IOException {
            String cause = "the trace has records on partitions " + status.partition + " and " + bundle.partition();
            if (!status.split) {
                status.split = true;
                metrics.splitTraces.inc();
                LOGGER.warn("{}: {}", PlainText.of(bundle.trace()), cause);
            }
            if (!numbered()) {
                reject(status.id(bundle.trace()), bundle, at, cause, out);
                finish(Phase.STOPPED, cause + ", so their order is unknown");
                return false;
            }
            long next = trace().analysis().nextIndex();
            if (batch.size() > 0 && batch.firstIndex() + batch.size() <= next) {
                reject(status.id(bundle.trace()), bundle, at, cause + ", and this one came too late", out);
                return false;
            }
            status.partition = bundle.partition();
            return batch.firstIndex() <= next || gap(at, cause);
        }

        private void finish(Phase phase, @Nullable String error) throws IOException {
            end(bundle.trace(), status, phase, error, out);
            trace = null;
        }

        private void warnOfEnd() {
            if (!bundle.trace().equals(lastWarnedOf) && (batch.size() > 0 || !batch.last())) {
                lastWarnedOf = bundle.trace();
                LOGGER.warn(
                        "{}: the trace has ended, so further records are not analysed. Give each run an id of its own",
                        PlainText.of(lastWarnedOf));
            }
        }

        private LiveTrace trace() throws IOException {
            if (trace == null) {
                trace = live(bundle.trace(), status, out);
            }
            return trace;
        }

        private boolean numbered() {
            return batch.firstIndex() != EventBatch.UNNUMBERED;
        }

        private String place(int at) {
            return "offset " + bundle.offsets()[at] + " of partition " + bundle.partition();
        }
    }
}
