package dev.shortrace.benchmarks.chaos;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** The kinds of fault. */
enum Fault {
    KILL_BROKER("Kill a broker"),
    PAUSE_BROKER("Pause a broker"),
    KILL_JOB_MANAGER("Kill the leading JobManager"),
    PAUSE_JOB_MANAGER("Pause the leading JobManager"),
    KILL_TASK_MANAGER("Kill a working TaskManager"),
    PAUSE_TASK_MANAGER("Pause a working TaskManager"),
    RESCALE("Savepoint and rescale");

    private final String description;

    Fault(String description) {
        this.description = description;
    }

    /** A random sequence in which no kind comes again before all the others have come. */
    static List<Fault> sequence(int length, Random random) {
        List<Fault> sequence = new ArrayList<>();
        while (sequence.size() < length) {
            List<Fault> kinds = new ArrayList<>(List.of(values()));
            Collections.shuffle(kinds, random);
            sequence.addAll(kinds);
        }
        return sequence.subList(0, length);
    }

    String description() {
        return description;
    }
}
