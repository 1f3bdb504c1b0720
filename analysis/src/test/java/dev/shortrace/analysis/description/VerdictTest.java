package dev.shortrace.analysis.description;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** What a summary says about the parts of a program that were not looked at. */
class VerdictTest {
    private final Recording trace = new Recording().note("tracedClasses", "12");

    @Test
    void aWholeRecordingIsNotCalledComplete() {
        Verdict verdict = trace.note("sharedData", "true")
                .note("untracedPackages", "a,b,c,d,e,f,g,h and 5 more")
                .note("own", "com.acme")
                .note("ownFrom", "the main class")
                .note("methodsTooLarge", "2")
                .note("later", "3")
                .verdict();

        assertThat(verdict.complete()).isTrue();
        assertThat(verdict.headline()).doesNotContain("Complete").contains("not covered");
        assertThat(verdict.warnings()).isEmpty();
        assertThat(verdict.notes())
                .containsExactlyInAnyOrder(
                        "12 classes were traced, and several threads touched traced data.",
                        "These packages ran untraced: a, b, c, d, e, f and 7 more.",
                        "Your own code was taken to be com.acme (the main class).",
                        "Methods that were too large to trace: 2.",
                        "The agent's counter later: 3.");
    }

    @Test
    void warnsOfEachIncludeThatMatchedNothing() {
        assertThat(trace.note("unmatchedInclude", "org.pool\torg.pool2\nnowhere\t")
                        .verdict()
                        .warnings())
                .containsExactly(
                        "The include 'org.pool' matched no class, so nothing in it was checked. The nearest package is 'org.pool2'.",
                        "The include 'nowhere' matched no class, so nothing in it was checked.");
    }

    @Test
    void saysWhenThereWasNothingToFind() {
        assertThat(trace.note("sharedData", "false").verdict().notes())
                .singleElement()
                .asString()
                .contains("No second thread");
        assertThat(trace.note("tracedClasses", "0").verdict().warnings())
                .singleElement()
                .asString()
                .contains("No class was traced");
    }

    @Test
    void theEarlyNotesOfATraceThatWasCutShortProveNoAbsence() {
        assertThat(trace.note("sharedData", "false").verdict("truncated").notes())
                .containsExactly("At least 12 classes were traced.");
        assertThat(trace.note("tracedClasses", "0").verdict("truncated").warnings())
                .isEmpty();
    }

    @Test
    void aTraceWithOnlyOwnSynchronisationIsNeverComplete() {
        assertThat(trace.add("A#1", "w+own+assumed", "x", "").verdict().losses())
                .singleElement()
                .asString()
                .contains("only suspects and confirmed races");
    }
}
