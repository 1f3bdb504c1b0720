/**
 * Short-race detection as a library: start at {@link dev.shortrace.detectors.Detector}. This package is the whole
 * public Java API of shortrace. Every other package may change in any release.
 */
package dev.shortrace.detectors;
