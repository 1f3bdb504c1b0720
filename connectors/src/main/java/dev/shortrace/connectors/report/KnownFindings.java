package dev.shortrace.connectors.report;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.detectors.Suppressions;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** Loads the files of {@code --suppressions} and {@code --baseline}. */
public final class KnownFindings {
    /** The name of the fingerprint in a SARIF result. */
    public static final String SARIF_FINGERPRINT = "shortrace/v1";

    /** The property of a SARIF result that lists the identities of its proved findings. */
    public static final String IDENTITIES = "identities";

    /** The property of a SARIF result that lists the identities of its suspects. */
    public static final String SUSPECT_IDENTITIES = "suspectIdentities";

    /** The property of a SARIF run that lists the identities of shadowed suspects. */
    public static final String SHADOWED_SUSPECTS = "shadowedSuspects";

    /** The property of a SARIF run that lists the identities of shadowed proved findings. */
    public static final String SHADOWED = "shadowed";

    private KnownFindings() {}

    /** The message of a failure is ready for the user: it gives the option, the file, the line and the cause. */
    public static Suppressions load(List<Path> suppressionFiles, List<Path> baselineFiles) throws IOException {
        SuppressionFile patterns = new SuppressionFile();
        for (Path file : suppressionFiles) {
            try {
                patterns.read(file);
            } catch (IOException e) {
                throw unreadable("--suppressions", file, e);
            }
        }
        BaselineFile baseline = new BaselineFile();
        for (Path file : baselineFiles) {
            try {
                baseline.read(file);
            } catch (IOException e) {
                throw unreadable("--baseline", file, e);
            }
        }
        return new Suppressions(
                List.copyOf(patterns.races),
                baseline.proved,
                List.copyOf(patterns.topFrames),
                List.copyOf(patterns.deadlocks),
                baseline.suspects);
    }

    private static IOException unreadable(String option, Path file, IOException e) {
        String cause = e instanceof NoSuchFileException
                ? "no such file"
                : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
        return new IOException(PlainText.of(option + " " + file + ": " + cause), e);
    }
}
