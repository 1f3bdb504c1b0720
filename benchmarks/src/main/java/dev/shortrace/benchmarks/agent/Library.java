package dev.shortrace.benchmarks.agent;

/** The libraries that the agent is measured on. */
enum Library {
    JETTY("Jetty"),
    H2("H2"),
    CAFFEINE("Caffeine"),
    POOL("Commons Pool");

    final String title;

    Library(String title) {
        this.title = title;
    }
}
