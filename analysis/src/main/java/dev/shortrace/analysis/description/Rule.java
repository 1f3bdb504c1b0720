package dev.shortrace.analysis.description;

/** The sorts of bug, with what a reader who has never met one needs to know. SARIF calls them rules. */
public enum Rule {
    DATA_RACE(
            "data-race",
            "DataRace",
            "Data race",
            "Two threads access one variable, at least one of them writes, and nothing orders the accesses.",
            "Hold one lock at both accesses, or make the variable volatile or atomic."),
    SUSPECTED_RACE(
            "suspected-race",
            "SuspectedRace",
            "Suspected race",
            "Two threads access one variable, at least one of them writes, and only incidental synchronisation, such as that of a logger, ordered the accesses. This is not proved to be a race.",
            "Run the program with shortrace run --confirm to prove it. Then hold one lock at both accesses, or make the variable volatile or atomic."),
    DEADLOCK(
            "deadlock",
            "Deadlock",
            "Deadlock",
            "Each of several threads can hold a lock while it waits for the lock that the next one holds, so that none of them ever goes on.",
            "Take the locks in the same order everywhere, or release one before taking the next."),
    SUSPECTED_DEADLOCK(
            "suspected-deadlock",
            "SuspectedDeadlock",
            "Suspected deadlock",
            "Threads take locks in opposite orders, and no synchronisation of the program's own was seen to keep them apart. This is not proved to be a deadlock.",
            "Take the locks in the same order everywhere, or release one before taking the next.");

    private final String id;
    private final String symbol;
    private final String title;
    private final String meaning;
    private final String help;

    Rule(String id, String symbol, String title, String meaning, String help) {
        this.id = id;
        this.symbol = symbol;
        this.title = title;
        this.meaning = meaning;
        this.help = help;
    }

    public String id() {
        return id;
    }

    public String symbol() {
        return symbol;
    }

    public String title() {
        return title;
    }

    public String meaning() {
        return meaning;
    }

    public String help() {
        return help;
    }
}
