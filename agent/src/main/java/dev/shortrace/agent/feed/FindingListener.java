package dev.shortrace.agent.feed;

/** Hears of suspects and races, on the feed's thread and in the order of the report. One may come more than once. */
public interface FindingListener {
    /**
     * Takes one pair of accesses. Whoever can write the report chooses these texts, so they prove nothing.
     *
     * @param firstFrame where the earlier access is, as {@code com.acme.Cache.get(Cache.java:41)}
     * @param variable as in the record
     * @param proved true for a race, and false for a suspect
     */
    void finding(String firstFrame, String secondFrame, String variable, boolean proved);
}
