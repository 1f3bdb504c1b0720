/** The whole state of one trace, and the decisions on what to forget. */
package dev.shortrace.detectors.internal.collection;
