/**
 * The code that runs on the program's own threads. The build renames {@code hooks.Foo} to {@code
 * java.lang.ShortraceFoo}, and the agent defines it in {@code java.base}, so every class loader and module can reach it.
 *
 * <p>The JDK itself calls these hooks. They therefore call nothing that is instrumented, take no lock, load no class
 * and use no lambda, which is why no hook can re-enter another.
 */
package dev.shortrace.agent.hooks;
