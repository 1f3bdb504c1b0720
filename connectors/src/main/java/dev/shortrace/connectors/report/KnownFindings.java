package dev.shortrace.connectors.report;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.shortrace.analysis.PlainText;
import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Suppressions;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** Loads the files of {@code --suppressions}, {@code --baseline} and {@code --confirm-from}. */
public final class KnownFindings {
    /** The name of the fingerprint in a SARIF result. */
    public static final String SARIF_FINGERPRINT = "shortrace/v1";

    /** The property of a SARIF result that lists the identities of its proved findings. */
    public static final String IDENTITIES = "identities";

    /** The property of a SARIF result that lists the identities of its suspects. */
    public static final String SUSPECT_IDENTITIES = "suspectIdentities";

    /** The property of a SARIF run that lists the identities of shadowed suspects. */
    public static final String SHADOWED_SUSPECTS = "shadowedSuspects";

    /** The property of a SARIF run that lists the fingerprints of shadowed races. */
    public static final String SHADOWED = "shadowed";

    /** The property that lists their identities. */
    public static final String SHADOWED_IDENTITIES = "shadowedIdentities";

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

    /**
     * Copies the findings of a jsonl report as suspects, one on each line. Its races become suspects too, since a race of
     * an earlier run is worth proving again in this one.
     */
    public static void copyFindings(String option, Path file, OutputStream out) throws IOException {
        try (InputStream in = Files.newInputStream(file);
                JsonParser json = ReportJson.FACTORY.createParser(in)) {
            while (json.nextToken() != null) {
                JsonFields record = json.isExpectedStartObjectToken() ? JsonFields.readObject(json) : new JsonFields();
                if (!record.has("trace")) {
                    throw new ReportFormatException("not a report in jsonl format");
                }
                if (record.has("first")) {
                    out.write(ReportJson.encode(new Report.Found(
                            record.text("trace"), record.text("detector"), FindingDecoder.suspect(record))));
                    out.write('\n');
                }
            }
        } catch (JsonProcessingException e) {
            throw unreadable(option, file, new ReportFormatException("not a report in jsonl format, or cut short"));
        } catch (IOException e) {
            throw unreadable(option, file, e);
        }
    }

    private static IOException unreadable(String option, Path file, IOException e) {
        String cause = e instanceof NoSuchFileException
                ? "no such file"
                : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
        return new IOException(PlainText.of(option + " " + file + ": " + cause), e);
    }

    /** Of a summary or a SARIF run. One that lists no identities has only those that equal its fingerprints. */
    static List<String> shadowedIdentities(JsonFields fields) throws ReportFormatException {
        return fields.texts(fields.has(SHADOWED_IDENTITIES) ? SHADOWED_IDENTITIES : SHADOWED);
    }
}
