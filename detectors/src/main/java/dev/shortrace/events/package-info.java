/**
 * Events in bulk, as every reader, writer and detector passes them on. Their operations are those of {@link
 * dev.shortrace.detectors.Op}. The package is shared between the modules and is not part of the public API.
 */
package dev.shortrace.events;
