/** The attempts to take a lock while holding others, and the search for cycles of them. */
package dev.shortrace.detectors.internal.deadlocks;
