package dev.shortrace.agent.hooks;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a public static method of this package to be a hook, which rewritten code calls by its name. No two hooks
 * share a name.
 *
 * <p>A hook that is also {@code @ForceInline} is called at start-up for the sake of the JIT, while the ring is closed. It
 * then gets the current thread for each object, and zeros.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.CLASS)
public @interface Hook {}
