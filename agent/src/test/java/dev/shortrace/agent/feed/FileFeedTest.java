package dev.shortrace.agent.feed;

import static dev.shortrace.agent.feed.RunningFeed.record;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class FileFeedTest {
    @TempDir
    Path folder;

    @Test
    void aReportIsFollowedAsItAppearsGrowsAndIsReplaced() throws Exception {
        Path file = folder.resolve("report.jsonl");
        try (RunningFeed feed = new RunningFeed(new ReportFile(file))) {
            assertThat(feed.nextWarning()).endsWith("report.jsonl: there is no such file");
            String race = record("race", "b");
            append(file, "\uFEFF" + record("suspect", "a") + "\r\n\r\n" + race.substring(0, 40));
            assertThat(feed.nextFinding()).isEqualTo("suspect a com.acme.A.get(A.java:1) com.acme.B.put(B.java:2)");

            feed.interrupt();
            append(file, race.substring(40));
            assertThat(feed.nextFinding()).startsWith("race b ");
            append(file, "\n" + record("suspect", "c") + "\n");
            assertThat(feed.nextFinding()).startsWith("suspect c ");

            Files.writeString(file, record("suspect", "shorter"));
            assertThat(feed.nextFinding()).startsWith("suspect shorter ");
            Path other = Files.writeString(folder.resolve("other"), record("suspect", "of another file"));
            Files.move(other, file, StandardCopyOption.ATOMIC_MOVE);
            assertThat(feed.nextFinding()).startsWith("suspect of another file ");
            assertThat(feed.warnings).isEmpty();
        }
    }

    @Test
    void whatIsNoFindingIsSkippedWithOneWarning() throws Exception {
        Path file = Files.write(
                folder.resolve("report.jsonl"),
                List.of(
                        "{\"type\":\"summary\",\"detector\":\"of-the-future\"}",
                        "{\"type\":\"suspect\",\"waits\":[{\"frame\":\"com.acme.A.get(A.java:1)\"}]}",
                        "{\"type\":\"race\",\"variable\":\"x\",\"first\":{\"site\":\"1\"},\"second\":{\"site\":\"2\"}}",
                        "Race on x",
                        record("suspect", "x".repeat(3 << 20)),
                        "{\"type\":\"suspect\",\"first\":" + "[".repeat(100_000),
                        record("suspect", "last")));
        try (RunningFeed feed = new RunningFeed(new ReportFile(file))) {
            assertThat(feed.nextFinding()).isEqualTo("race x 1 2");
            assertThat(feed.nextFinding()).startsWith("suspect last ");
            assertThat(feed.warnings).singleElement().asString().startsWith("skipped line 4 of " + file);
            assertThat(feed.unreadableRecords()).isEqualTo(3);
        }
    }

    @Test
    void aListenerThatThrowsEndsOnlyTheFeed() throws Exception {
        Path file = Files.writeString(folder.resolve("report.jsonl"), record("suspect", "x"));
        List<String> warnings = new ArrayList<>();
        FindingListener broken = (first, second, variable, proved) -> {
            throw new IllegalStateException("broken");
        };

        new FindingFeed(new ReportFile(file), broken, warnings::add).run();

        assertThat(warnings).singleElement().asString().contains("the program carries on", "broken");
    }

    private static void append(Path file, String text) throws IOException {
        Files.writeString(file, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
}
