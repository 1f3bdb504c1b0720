package dev.shortrace.detectors;

/** Something that a detector reports. Take one apart with a {@link Visitor}, so that the compiler checks every kind. */
public sealed interface Finding permits Race, Suspect, Deadlock {
    /** One method for each kind of finding. */
    interface Visitor<R> {
        R race(Race race);

        R suspect(Suspect suspect);

        R deadlock(Deadlock deadlock);
    }

    <R> R accept(Visitor<R> visitor);

    /** Whether the finding is certain. One that is not is a suspect. */
    boolean proved();

    /** What the finding is about, as people read it, such as {@code com.acme.Shop.names (HashMap)}. */
    String name();

    /** The number of events from the finding's first event to its last, both included. */
    long span();

    /** 16 hex digits that are the same in every run for the same sites, in any order. */
    String fingerprint();

    /**
     * 16 hex digits that outlast edits to the program, for baselines. They come from the qualified methods and the
     * field, without line numbers. Where the sites do not give their packages, this is the {@link #fingerprint}.
     */
    String identity();

    /**
     * 16 hex digits that tell bugs apart: a detector reports each key once, and a proved finding replaces the suspect
     * with its key. They come from the qualified places and the field. Where the sites do not give their packages, this
     * is the {@link #fingerprint}.
     */
    String key();
}
