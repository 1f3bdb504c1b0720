/** The detectors' implementation. Types are public only where another module needs them, and are not promised. */
package dev.shortrace.detectors.internal;
