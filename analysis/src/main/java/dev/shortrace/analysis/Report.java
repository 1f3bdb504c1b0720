package dev.shortrace.analysis;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Summary;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A record of the reports topic, and a line of {@code --format jsonl}. Records hold no time of day, so the same events
 * always give the same records.
 *
 * <p>Code that treats each kind in its own way implements {@link Visitor}, so that a new kind does not compile until
 * every such place handles it.
 */
public sealed interface Report {
    String trace();

    /** The same report under another trace id. */
    Report withTrace(String id);

    /** Calls the visitor's method for this kind of report. */
    <X extends Exception> void accept(Visitor<X> visitor) throws X;

    /** The finding that this report announces, for code that wants nothing else. */
    default Optional<Finding> asFinding() {
        return Optional.empty();
    }

    /** The proved race that this report announces. */
    default Optional<Race> asRace() {
        return asFinding().filter(Race.class::isInstance).map(Race.class::cast);
    }

    /** This report, if it is the last of its trace. */
    default Optional<Finished> asFinished() {
        return Optional.empty();
    }

    /** This report, if it only gives running totals. */
    default Optional<Progress> asProgress() {
        return Optional.empty();
    }

    /** Whether this report only gives running totals. Such reports depend on the clock, and all others do not. */
    default boolean isProgress() {
        return asProgress().isPresent();
    }

    /**
     * One method for each kind of report.
     *
     * @param <X> what the methods may throw
     */
    interface Visitor<X extends Exception> {
        void found(Found found) throws X;

        void gap(Gap gap) throws X;

        void rejected(Rejected rejected) throws X;

        void progress(Progress progress) throws X;

        void finished(Finished end) throws X;
    }

    /**
     * A finding, whose {@link FindingKind} gives the type of the record.
     *
     * @param detector the detector's {@link Algorithm#id() id}. It is text, because a later release may write one that this release does not know
     */
    record Found(String trace, String detector, Finding finding) implements Report {
        public Found(String trace, Algorithm detector, Finding finding) {
            this(trace, detector.id(), finding);
        }

        @Override
        public Found withTrace(String id) {
            return new Found(id, detector, finding);
        }

        @Override
        public <X extends Exception> void accept(Visitor<X> visitor) throws X {
            visitor.found(this);
        }

        @Override
        public Optional<Finding> asFinding() {
            return Optional.of(finding);
        }
    }

    /**
     * Events are missing before index {@code resumed}; type {@code gap}.
     *
     * @param expected the index that should have come next. It equals {@code resumed} if the number lost is unknown
     * @param isPause whether the producer only stopped recording for a time, as the agent does between bursts
     */
    record Gap(String trace, long expected, long resumed, String cause, boolean isPause) implements Report {
        /** A loss of events. */
        public Gap(String trace, long expected, long resumed, String cause) {
            this(trace, expected, resumed, cause, false);
        }

        @Override
        public Gap withTrace(String id) {
            return new Gap(id, expected, resumed, cause, isPause);
        }

        @Override
        public <X extends Exception> void accept(Visitor<X> visitor) throws X {
            visitor.gap(this);
        }
    }

    /** A Kafka record that could not be used and went to the dead-letter topic; type {@code rejected}. */
    record Rejected(String trace, int partition, long offset, String cause) implements Report {
        @Override
        public Rejected withTrace(String id) {
            return new Rejected(id, partition, offset, cause);
        }

        @Override
        public <X extends Exception> void accept(Visitor<X> visitor) throws X {
            visitor.rejected(this);
        }
    }

    /** The totals so far of a trace that goes on; type {@code progress}. */
    record Progress(String trace, String detector, long window, Summary totals) implements Report {
        public Progress(String trace, Algorithm detector, long window, Summary totals) {
            this(trace, detector.id(), window, totals);
        }

        @Override
        public Progress withTrace(String id) {
            return new Progress(id, detector, window, totals);
        }

        @Override
        public <X extends Exception> void accept(Visitor<X> visitor) throws X {
            visitor.progress(this);
        }

        @Override
        public Optional<Progress> asProgress() {
            return Optional.of(this);
        }
    }

    /**
     * A trace's last record; type {@code summary}.
     *
     * @param error why the analysis stopped before the end of the trace, if it did
     * @param unknownLosses whether a later release called the result incomplete for a reason that this one does not know
     */
    record Finished(
            String trace,
            String detector,
            long window,
            Summary totals,
            @Nullable String error,
            boolean unknownLosses) implements Report {
        public Finished(String trace, Algorithm detector, long window, Summary totals, @Nullable String error) {
            this(trace, detector.id(), window, totals, error, false);
        }

        @Override
        public Finished withTrace(String id) {
            return new Finished(id, detector, window, totals, error, unknownLosses);
        }

        @Override
        public <X extends Exception> void accept(Visitor<X> visitor) throws X {
            visitor.finished(this);
        }

        @Override
        public Optional<Finished> asFinished() {
            return Optional.of(this);
        }
    }
}
