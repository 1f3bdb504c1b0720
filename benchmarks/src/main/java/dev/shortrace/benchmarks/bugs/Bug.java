package dev.shortrace.benchmarks.bugs;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A race or deadlock that was filed against a public library: one entry of {@code bugs.json}.
 *
 * @param type {@code race} or {@code deadlock}, as in a report record
 * @param report the address of the report, or of the commit that names it
 * @param artifacts {@code group:artifact} for the library, and {@code group:artifact:version} for what it runs with
 * @param driver the class in src/bugs/java that uses the library
 * @param variable text that the name of the filed race's variable contains, if the frames alone do not tell
 * @param frames text that the filed bug's stacks contain, each in the stack of a different thread
 */
record Bug(
        String name,
        String type,
        String what,
        String report,
        List<String> artifacts,
        String buggy,
        String fixed,
        String driver,
        @Nullable String variable,
        List<String> frames) {

    static List<Bug> readAll(Path catalogue) throws IOException {
        return List.of(new ObjectMapper().readValue(catalogue.toFile(), Bug[].class));
    }

    /** Whether a finding, proved or suspected, is about this bug. */
    boolean is(Finding finding) {
        return finding.isCycle() == type.equals("deadlock")
                && (variable == null || finding.variable().contains(variable))
                && finding.hasFrames(frames);
    }
}
