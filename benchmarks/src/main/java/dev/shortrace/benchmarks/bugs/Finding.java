package dev.shortrace.benchmarks.bugs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * What the benchmark needs of a report record. It reads plain JSON, so that any release of the product can be measured.
 *
 * @param variable the variable's identity and its readable name, without the numbers of objects
 * @param stacks for each thread, its site, its callers and, in a cycle, where it took the lock that it holds
 */
record Finding(boolean proved, boolean isCycle, String variable, List<String> stacks) {
    private static final Set<String> TYPES = Set.of("race", "suspect", "deadlock");

    /** Refuses a report without a summary, or whose analysis failed, since its silence would mean nothing. */
    static List<Finding> readAll(Path report) throws IOException {
        ObjectMapper json = new ObjectMapper();
        List<Finding> findings = new ArrayList<>();
        boolean analysed = false;
        for (String line : Files.readAllLines(report)) {
            JsonNode record = json.readTree(line);
            String type = record.path("type").asText();
            if (TYPES.contains(type)) {
                findings.add(of(record, !type.equals("suspect")));
            } else if (type.equals("summary")) {
                analysed = record.path("events").asLong() > 0 && !record.hasNonNull("error");
            }
        }
        if (!analysed) {
            throw new IOException(report + " has no summary of a trace that was analysed to its end");
        }
        return findings;
    }

    private static Finding of(JsonNode record, boolean proved) {
        boolean isCycle = record.has("waits");
        Iterable<JsonNode> threads =
                isCycle ? record.path("waits") : List.of(record.path("first"), record.path("second"));
        List<String> stacks = new ArrayList<>();
        for (JsonNode thread : threads) {
            stacks.add(thread.path("site").asText() + " " + thread.path("stack") + " "
                    + thread.path("held").path("site").asText());
        }
        String variable =
                record.path("variable").asText() + " " + record.path("name").asText();
        return new Finding(
                proved, isCycle, variable.replaceAll("@\\d+|\\[\\d+]", "").strip(), stacks);
    }

    /** Whether each of the frames is in the stack of a different thread. */
    boolean hasFrames(List<String> frames) {
        return assign(frames, stacks);
    }

    private static boolean assign(List<String> frames, List<String> stacks) {
        if (frames.isEmpty()) {
            return true;
        }
        for (int i = 0; i < stacks.size(); i++) {
            List<String> others = new ArrayList<>(stacks);
            if (others.remove(i).contains(frames.get(0)) && assign(frames.subList(1, frames.size()), others)) {
                return true;
            }
        }
        return false;
    }
}
