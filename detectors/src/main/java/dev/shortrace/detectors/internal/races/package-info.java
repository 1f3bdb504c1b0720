/** The accesses in the window, and the search for an access's partner in a race. */
package dev.shortrace.detectors.internal.races;
