package dev.shortrace.analysis;

import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Suspect;

/** What users call a finding, in records, in counts and in {@code --fail-on}. Reports list the kinds in this order. */
public enum FindingKind {
    RACE("race"),
    DEADLOCK("deadlock"),
    /** A race or a deadlock that is not proved. */
    SUSPECT("suspect");

    private final String noun;

    FindingKind(String noun) {
        this.noun = noun;
    }

    public static FindingKind of(Finding finding) {
        return finding.accept(new Finding.Visitor<FindingKind>() {
            @Override
            public FindingKind race(Race race) {
                return RACE;
            }

            @Override
            public FindingKind suspect(Suspect suspect) {
                return SUSPECT;
            }

            @Override
            public FindingKind deadlock(Deadlock deadlock) {
                return deadlock.proved() ? DEADLOCK : SUSPECT;
            }
        });
    }

    /** The word for one finding, which is also the {@code type} of its record. */
    public String noun() {
        return noun;
    }
}
