package dev.shortrace.detectors.internal.storage;

/**
 * The bytes that the tables of one detector use. It counts contents and not capacity, so it is the same however the
 * events were batched and wherever the state was restored, and so is every decision taken on it.
 */
public final class Footprint {
    public long bytes;
}
