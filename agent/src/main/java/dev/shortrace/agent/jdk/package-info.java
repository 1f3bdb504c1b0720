/**
 * Stand-ins for JDK internals that {@code javac --release} hides. The build leaves these classes out of the jar and
 * points their users at the real ones.
 */
package dev.shortrace.agent.jdk;
