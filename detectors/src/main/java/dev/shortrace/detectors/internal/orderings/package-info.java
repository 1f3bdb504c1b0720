/** The definitions of a race, and the handlers that turn synchronisation into order. */
package dev.shortrace.detectors.internal.orderings;
