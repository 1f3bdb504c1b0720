/**
 * The Java agent. Its options are its only public interface.
 *
 * <pre>
 * instrument: rewrites classes to call ─► hooks: fill a ring ─► record: makes a trace of it ─► sink: file or Kafka
 *             (loading threads)           (the program's threads)   (one thread)                 (one thread)
 * </pre>
 *
 * <p>Wherever the agent is unsure it adds order. An edge too many can hide a race; an edge too few reports a false one.
 */
package dev.shortrace.agent;
