package dev.shortrace.cli.stream;

import dev.shortrace.cli.console.InputWarnings;
import dev.shortrace.connectors.kafka.TracePublisher;
import dev.shortrace.connectors.trace.TraceReader;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.events.EventBatch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Sends a trace file to Kafka. */
public final class Upload {
    private Upload() {}

    /**
     * Sends the events up to the end of the file or the first damage, then the end marker.
     *
     * @param endIfUnreadable whether to end a trace of which not one event could be read. That uses up its id
     * @param goOn is given the number of events sent so far, and says whether the rest is still wanted
     * @return why the file could not be read to its end, if so. The trace's summary will give the same reason
     * @throws IOException if Kafka fails
     */
    public static @Nullable String send(
            TraceInput input, TracePublisher.Trace trace, boolean endIfUnreadable, LongPredicate goOn)
            throws IOException {
        EventBatch batch = new EventBatch();
        long events = 0;
        String error = null;
        try (TraceReader reader = input.open(new InputWarnings(input.id()))) {
            while (goOn.test(events) && reader.read(batch)) {
                events += batch.size();
                sendUnchecked(trace, batch);
            }
        } catch (IOException e) {
            error = e.getMessage();
        } catch (UncheckedIOException fromKafka) {
            throw fromKafka.getCause();
        }
        if (error == null || events > 0 || endIfUnreadable) {
            trace.end(error);
        }
        return error;
    }

    /** Unchecked, so that Kafka's failure is never taken for the file's. */
    private static void sendUnchecked(TracePublisher.Trace trace, EventBatch batch) {
        try {
            trace.send(batch);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
