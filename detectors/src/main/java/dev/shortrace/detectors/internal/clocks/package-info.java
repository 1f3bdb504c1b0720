/** Threads, locks, signals and the vector clocks that say which events come before which. */
package dev.shortrace.detectors.internal.clocks;
