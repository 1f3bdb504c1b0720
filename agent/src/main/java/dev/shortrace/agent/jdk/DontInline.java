package dev.shortrace.agent.jdk;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Stands for {@code jdk.internal.vm.annotation.DontInline}. */
@Retention(RetentionPolicy.RUNTIME)
public @interface DontInline {}
