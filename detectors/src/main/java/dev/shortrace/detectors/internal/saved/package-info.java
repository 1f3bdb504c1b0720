/** The encoding of a detector's saved state. */
package dev.shortrace.detectors.internal.saved;
