package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Site;

/** Writes call stacks as sites. */
final class StackTraces {
    private StackTraces() {}

    /** The site, then up to {@code depth} of its callers, one to a line. */
    static String withCallers(String site, Throwable stack, int depth) {
        StackTraceElement[] frames = stack.getStackTrace();
        int at = 0;
        while (at < frames.length && frames[at].getClassName().startsWith("java.lang.Shortrace")) {
            at++;
        }
        StringBuilder lines = new StringBuilder(site);
        for (int i = at + 1; i < Math.min(frames.length, at + 1 + depth); i++) {
            lines.append('\n').append(Site.frame(frames[i]));
        }
        return lines.toString();
    }

    /** The innermost frame outside the JDK; failing that, the one that called {@code start}. */
    static String origin(Throwable start) {
        String fallback = "";
        for (StackTraceElement frame : start.getStackTrace()) {
            String module = frame.getModuleName();
            if (module == null || !(module.startsWith("java.") || module.startsWith("jdk."))) {
                return Site.frame(frame);
            }
            if (fallback.isEmpty() && !frame.getClassName().startsWith("java.lang.")) {
                fallback = Site.frame(frame);
            }
        }
        return fallback;
    }
}
