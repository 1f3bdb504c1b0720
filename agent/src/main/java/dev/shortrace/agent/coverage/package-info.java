/** Tells the summary which of the program's code was looked at, and which was not. */
package dev.shortrace.agent.coverage;
