package dev.shortrace.benchmarks.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScoreTest {
    private static final String COUNTER_WRITE = "com.example.shop.A.add(A.java:1)";
    private static final String COUNTER_READ = "com.example.shop.A.get(A.java:2)";
    private static final String FLAG = "com.example.shop.A.set(A.java:3)";
    private static final String CORRECT = "com.example.shop.A.other(A.java:4)";
    private static final String INNER_LOCK = "com.example.shop.A.move(A.java:5)";

    @TempDir
    Path sources;

    private Score score() throws IOException {
        Files.write(
                sources.resolve("A.java"),
                List.of(
                        "n++; // race: counter",
                        "return n; // race: counter",
                        "on = true; // race: flag",
                        "safe++;",
                        "synchronized (b) { // deadlock: lock-order"));
        return new Score(PlantedBugs.read(sources));
    }

    private static JsonNode pair(String type, String first, String second) {
        return new ObjectMapper()
                .valueToTree(Map.of("type", type, "first", Map.of("frame", first), "second", Map.of("frame", second)));
    }

    private static JsonNode cycle(String type, String frame) {
        return new ObjectMapper()
                .valueToTree(Map.of("type", type, "waits", Collections.nCopies(2, Map.of("frame", frame))));
    }

    @Test
    void aSuspectIsFoundAndOnlyARaceIsProved() throws IOException {
        Score score = score();

        score.add(pair("suspect", FLAG, FLAG), 1);
        score.add(pair("race", COUNTER_WRITE, COUNTER_READ), 7);
        score.add(pair("race", COUNTER_WRITE, COUNTER_WRITE), 9);

        assertThat(score.found()).containsExactly("counter", "flag");
        assertThat(score.proved()).containsExactly("counter");
        assertThat(score.secondsToProve(0.5)).hasValue(7);
        assertThat(score.secondsToProve(0.75)).isEmpty();
        assertThat(Scenario.ONE_CLIENT.isMetBy(score)).isTrue();
        assertThat(Scenario.CONFIRM.isMetBy(score)).isFalse();
    }

    @Test
    void aFindingIsFalseUnlessBothLinesBelongToOneBug() throws IOException {
        Score score = score();

        score.add(pair("race", COUNTER_WRITE, FLAG), 1);
        score.add(pair("suspect", COUNTER_WRITE, CORRECT), 1);
        score.add(pair("suspect", CORRECT, CORRECT), 1);

        assertThat(score.found()).isEmpty();
        assertThat(score.falseRaces()).hasSize(1);
        assertThat(score.falseSuspects()).hasSize(2);
        assertThat(Scenario.PRODUCTION.isMetBy(score)).isFalse();
    }

    @Test
    void aLibraryFileOfTheSameNameIsNotTheShops() throws IOException {
        Score score = score();

        score.add(pair("race", "org.h2.A.add(A.java:1)", "org.h2.A.get(A.java:2)"), 1);

        assertThat(score.found()).isEmpty();
        assertThat(score.falseRaces()).isEmpty();
        assertThat(score.inLibraries()).hasSize(1);
    }

    @Test
    void onlyTheMarkedCycleIsTheDeadlock() throws IOException {
        Score score = score();

        score.add(cycle("deadlock", CORRECT), 1);
        assertThat(score.deadlock()).isEqualTo("missed");
        assertThat(score.falseRaces()).hasSize(1);

        score.add(cycle("suspect", INNER_LOCK), 2);
        assertThat(score.deadlock()).isEqualTo("suspect");

        score.add(cycle("deadlock", INNER_LOCK), 3);
        assertThat(score.deadlock()).isEqualTo("proved");
    }
}
