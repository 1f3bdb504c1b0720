/**
 * The detectors' implementation, which is not part of the public API. Other modules use only {@link
 * dev.shortrace.detectors.internal.BatchDetector}.
 */
package dev.shortrace.detectors.internal;
