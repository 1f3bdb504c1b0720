package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Site;

/** Writes stack traces as sites, in the form that {@link SiteNames} shows. */
final class StackTraces {
    private StackTraces() {}

    /** The frame at this index as the place, and up to {@code callers} of those after it. */
    private static String site(StackTraceElement[] frames, int index, int callers) {
        return Site.of(frames[index]).head() + callers(frames, index, callers);
    }

    /** Up to this many callers of the method that has the site, each after a line break. */
    static String callersOf(Site site, Throwable stack, int callers) {
        StackTraceElement[] frames = stack.getStackTrace();
        String type = site.type().replace('/', '.');
        int at = 0;
        while (at < frames.length && !frames[at].getClassName().equals(type)) {
            at++;
        }
        return callers(frames, at, callers);
    }

    /** Where a thread was started: the innermost frame outside the JDK, or else the one that called {@code start}. */
    static String origin(Throwable start) {
        StackTraceElement[] frames = start.getStackTrace();
        int fallback = -1;
        for (int i = 0; i < frames.length; i++) {
            String module = frames[i].getModuleName();
            if (module == null || !(module.startsWith("java.") || module.startsWith("jdk."))) {
                return site(frames, i, SiteNames.LIBRARY_CALLERS);
            }
            if (fallback < 0 && !frames[i].getClassName().startsWith("java.lang.")) {
                fallback = i;
            }
        }
        return fallback < 0 ? "" : site(frames, fallback, 0);
    }

    private static String callers(StackTraceElement[] frames, int index, int callers) {
        StringBuilder lines = new StringBuilder();
        for (int i = index + 1; i < Math.min(frames.length, index + 1 + callers); i++) {
            lines.append('\n').append(Site.of(frames[i]).qualifiedFrame());
        }
        return lines.toString();
    }
}
