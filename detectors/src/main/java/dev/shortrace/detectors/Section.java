package dev.shortrace.detectors;

/**
 * A critical section.
 *
 * @param site where the lock was acquired
 * @param acquired the index of the acquire, or -1 if it lies over two billion events back
 * @param released the index of the release, or -1 if the lock was still held when the race was found
 */
public record Section(String thread, String lock, String site, long acquired, long released) {}
