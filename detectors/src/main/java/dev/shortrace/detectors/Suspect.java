package dev.shortrace.detectors;

import java.util.List;

/**
 * Two conflicting accesses in the application's own code that only incidental synchronisation ordered, such as that of a
 * logger or a thread pool. They may race in another run, but nothing proves it.
 *
 * @param orderedBy the signals and locks that ordered the accesses in this run, in words; empty if they are not known
 */
public record Suspect(
        String variable,
        Access first,
        Access second,
        String fingerprint,
        String name,
        String identity,
        String key,
        List<String> orderedBy)
        implements Finding {
    public Suspect {
        orderedBy = List.copyOf(orderedBy);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
        return visitor.suspect(this);
    }

    @Override
    public boolean proved() {
        return false;
    }

    @Override
    public long span() {
        return second.index() - first.index() + 1;
    }
}
