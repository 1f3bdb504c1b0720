package dev.shortrace.agent.coverage;

import dev.shortrace.agent.instrument.ClassCensus;
import dev.shortrace.agent.record.Notes;
import dev.shortrace.agent.support.Log;
import java.io.File;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The notes that say what ran and how much of it was traced. An include counts as unmatched only once the program has
 * had time to load its classes, and stops counting if one of them is loaded after all.
 */
public final class CoverageNotes {
    private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final long LONGEST_START_NANOS = TimeUnit.MINUTES.toNanos(2);

    private final ClassCensus census;
    private final long began = System.nanoTime();
    private long loaded;
    private long loadedAt = began;
    private boolean hadTime;
    private boolean warned;

    /** These two are made again only when a class has been loaded. */
    private @Nullable String untraced;

    private @Nullable String unmatched;

    public CoverageNotes(ClassCensus census) {
        this.census = census;
    }

    public void addTo(Notes notes) {
        String command = command(System.getProperty("sun.java.command", ""), System.getProperty("java.class.path", ""));
        notes.add("command", () -> command.isEmpty() ? null : command);
        notes.add("tracedClasses", census::tracedClasses);
        notes.add("untracedPackages", this::untracedPackages);
        notes.add("unmatchedInclude", this::unmatchedIncludes);
        notes.addCounter("methodsTooLarge", census::methodsTooLarge);
        notes.addCounter("uninstrumentedClasses", census::uninstrumentedClasses);
        notes.addCounter("unlistedClasses", census::unlistedClasses);
    }

    /** The program is about to exit. */
    public synchronized void finish() {
        hadTime = true;
    }

    /** The main class or the jar's name. The arguments are left out, because they may hold secrets. */
    static String command(String javaCommand, String classPath) {
        boolean jar = !classPath.isEmpty() && (javaCommand + " ").startsWith(classPath + " ");
        return jar ? new File(classPath).getName() : javaCommand.split(" ", 2)[0];
    }

    private synchronized String untracedPackages() {
        noticeLoading();
        if (untraced == null) {
            untraced = PackageList.of(
                    census.untracedPackages(), census.tracedPackages().keySet());
        }
        return untraced;
    }

    private synchronized @Nullable String unmatchedIncludes() {
        noticeLoading();
        List<String> includes = census.unmatchedIncludes();
        if (includes.isEmpty()) {
            return "";
        }
        long now = System.nanoTime();
        hadTime |= now - loadedAt >= QUIET_NANOS || now - began >= LONGEST_START_NANOS;
        if (hadTime && unmatched == null) {
            unmatched = describe(includes);
        }
        return unmatched;
    }

    private String describe(List<String> includes) {
        Set<String> packages = new HashSet<>(census.untracedPackages().keySet());
        packages.addAll(census.tracedPackages().keySet());
        List<String> lines = new ArrayList<>();
        for (String include : includes) {
            String nearest = NearestPackage.of(include, packages);
            lines.add(include + "\t" + nearest);
            if (!warned) {
                Log.warn("include=" + include + " has matched no class, so nothing in it is traced"
                        + (nearest.isEmpty() ? "" : "; the nearest package is " + nearest));
            }
        }
        warned = true;
        return String.join("\n", lines);
    }

    private void noticeLoading() {
        long now = census.loadedClasses();
        if (now != loaded) {
            loaded = now;
            loadedAt = System.nanoTime();
            untraced = null;
            unmatched = null;
        }
    }
}
