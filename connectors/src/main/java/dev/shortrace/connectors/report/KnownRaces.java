package dev.shortrace.connectors.report;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.detectors.Suppressions;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Loads the files of {@code --suppressions} and {@code --baseline}. */
public final class KnownRaces {
    /** The name of the fingerprint in a SARIF result. */
    public static final String SARIF_FINGERPRINT = "shortrace/v1";

    /** The name of the list of shadowed fingerprints, in a summary and in the properties of a SARIF run. */
    public static final String SHADOWED = "shadowed";

    private KnownRaces() {}

    /** The message of a failure is ready for the user: it gives the option, the file, the line and the cause. */
    public static Suppressions load(List<Path> suppressionFiles, List<Path> baselineFiles) throws IOException {
        Set<String> patterns = new LinkedHashSet<>();
        for (Path file : suppressionFiles) {
            try {
                patterns.addAll(SuppressionFile.read(file));
            } catch (IOException e) {
                throw unreadable("--suppressions", file, e);
            }
        }
        Set<String> baseline = new HashSet<>();
        for (Path file : baselineFiles) {
            try {
                baseline.addAll(BaselineFile.read(file));
            } catch (IOException e) {
                throw unreadable("--baseline", file, e);
            }
        }
        return new Suppressions(List.copyOf(patterns), baseline);
    }

    private static IOException unreadable(String option, Path file, IOException e) {
        String cause = e instanceof NoSuchFileException
                ? "no such file"
                : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
        return new IOException(PlainText.of(option + " " + file + ": " + cause), e);
    }
}
