package dev.shortrace.job.source;

import org.jspecify.annotations.Nullable;

/** One record of the events topic, not yet looked at. {@code error} is its error header. */
@SuppressWarnings("ArrayRecordComponent") // A carrier between operators: never compared, and too hot to copy.
public record EventRecord(
        byte @Nullable [] key,
        byte @Nullable [] value,
        int partition,
        long offset,
        long timestamp,
        byte @Nullable [] error) {}
