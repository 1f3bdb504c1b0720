package dev.shortrace.benchmarks.service;

import java.util.List;

/** A way to run the shop, the load that it gets, and what shortrace must then find. */
enum Scenario {
    /** The latency to compare with. */
    NO_AGENT("No agent", 8, 20, 60, 0, 0),
    ONE_CLIENT("One client", 1, 12.5, 40, 0.85, 0),
    CONFIRM("`--confirm`", 8, 20, 60, 0, Scenario.MOST, "--confirm"),
    CONFIRM_OWN("`--confirm --sync own`", 8, 20, 60, 0, Scenario.MOST, "--confirm", "--sync=own"),

    /** The agent's own defaults for holds. The load ends early once most races are proved. */
    PRODUCTION(
            "Production budget",
            8,
            20,
            900,
            0,
            0,
            "--confirm",
            "--sync=own",
            "--confirm-budget=1s",
            "--confirm-hold=100ms");

    /** The share of the planted races whose proof is timed. */
    static final double MOST = 0.75;

    final String title;
    final int clients;
    final double requestsPerSecond;
    final int seconds;
    private final double foundShare;
    private final double provedShare;

    @SuppressWarnings("ImmutableEnumChecker") // List.of gives an immutable list.
    final List<String> options;

    Scenario(
            String title,
            int clients,
            double requestsPerSecond,
            int seconds,
            double foundShare,
            double provedShare,
            String... options) {
        this.title = title;
        this.clients = clients;
        this.requestsPerSecond = requestsPerSecond;
        this.seconds = seconds;
        this.foundShare = foundShare;
        this.provedShare = provedShare;
        this.options = List.of(options);
    }

    /** No scenario may have a false race, or more than one false suspect. */
    boolean isMetBy(Score score) {
        return score.found().size() >= foundShare * score.planted()
                && score.proved().size() >= provedShare * score.planted()
                && score.falseRaces().isEmpty()
                && score.falseSuspects().size() <= 1;
    }
}
