package dev.shortrace.detectors.internal.reporting;

/** What the analysis of one trace, the full or the own, has given up to stay within its bounds. */
public final class Losses {
    public long undecidedAccesses;
    public long undecidedAttempts;
    public long searchesCut;
    public long historyCuts;
    public long narrowings;
    public long narrowestWindow;

    /** The most memory that an event took, on average, in a window that had to be narrowed. */
    public long bytesPerEvent;

    public void countNarrowing(int window) {
        narrowestWindow = narrowings++ == 0 ? window : Math.min(narrowestWindow, window);
    }
}
