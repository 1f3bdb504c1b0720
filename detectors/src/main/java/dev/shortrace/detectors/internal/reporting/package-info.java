/** What becomes of a finding: its names and hashes, whether it is suppressed, its record and the counts. */
package dev.shortrace.detectors.internal.reporting;
