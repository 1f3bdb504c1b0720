package dev.shortrace.agent.instrument;

import java.util.List;

/** Which classes have their data traced. Synchronisation is watched in all the others too. */
public final class Scope {
    private static final List<String> JDK = List.of("java/", "jdk/", "sun/");

    /** Left out unless the user includes them. */
    private static final List<String> WELL_KNOWN = prefixes(List.of(
            "javax",
            "com.sun",
            "junit",
            "org.junit",
            "org.testng",
            "org.opentest4j",
            "org.assertj",
            "org.hamcrest",
            "org.mockito",
            "org.objenesis",
            "org.awaitility",
            "org.spockframework",
            "net.bytebuddy",
            "net.jqwik",
            "org.jacoco",
            "org.apache.maven",
            "org.codehaus.plexus",
            "org.springframework.boot.loader",
            "org.gradle",
            "worker.org.gradle",
            "com.intellij",
            "org.slf4j",
            "ch.qos.logback",
            "org.apache.log4j",
            "org.apache.logging",
            "org.apache.commons.logging",
            "org.jboss.logging",
            "org.jboss.logmanager",
            "io.opentelemetry.javaagent"));

    private final List<String> included;
    private final List<String> excluded;
    private final OwnCode ownCode;
    private final boolean allSync;
    private final boolean confirms;
    private final boolean samples;

    /**
     * Each entry is a package, which covers those below it, or a class, which covers those nested in it.
     *
     * @param allSync false to trace only own code, and to watch no synchronisation of libraries
     * @param confirms whether threads may be held in own code
     * @param samples whether the busiest sites outside own code may be sampled
     */
    public Scope(
            List<String> included,
            List<String> excluded,
            OwnCode ownCode,
            boolean allSync,
            boolean confirms,
            boolean samples) {
        this.samples = samples;
        this.confirms = confirms;
        this.ownCode = ownCode;
        this.allSync = allSync;
        this.included = prefixes(included);
        this.excluded = prefixes(excluded);
    }

    /** The included classes, all of which are own code. */
    public static Scope of(List<String> included) {
        return new Scope(included, List.of(), OwnCode.named(included, "include"), true, true, false);
    }

    boolean confirms() {
        return confirms;
    }

    boolean samples() {
        return samples;
    }

    OwnCode ownCode() {
        return ownCode;
    }

    boolean allSync() {
        return allSync;
    }

    /** Takes an internal name, such as {@code com/acme/Cache}. */
    boolean traces(String name) {
        if (name.startsWith("[") || covers(JDK, name) || covers(excluded, name) || ClassResolver.isJdk(name)) {
            return false;
        }
        return included.isEmpty() ? !covers(WELL_KNOWN, name) : covers(included, name);
    }

    static boolean covers(List<String> prefixes, String name) {
        for (String prefix : prefixes) {
            int end = prefix.length() - 1;
            if (name.regionMatches(0, prefix, 0, end)
                    && (name.length() == end || name.charAt(end) == '/' || name.charAt(end) == '$')) {
                return true;
            }
        }
        return false;
    }

    static List<String> prefixes(List<String> names) {
        return names.stream()
                .map(name -> name.replaceFirst("\\.?\\**$", "").replace('.', '/') + '/')
                .toList();
    }
}
