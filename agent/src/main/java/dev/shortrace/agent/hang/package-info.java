/**
 * Reports deadlocks that have happened. It needs none of the recorded events, so it works between bursts and in code that
 * is not traced. {@link dev.shortrace.agent.hang.DeadlockWatch} describes the steps.
 */
package dev.shortrace.agent.hang;
