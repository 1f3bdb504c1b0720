package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Deadlock;
import dev.shortrace.detectors.Op;
import dev.shortrace.events.Actions;
import example.hangs.Hangs;
import example.hangs.Predicted;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A deadlock that has happened is in the trace while the program hangs, once, and a mere stall is not. */
class HangsIT {
    private static final List<String> ON_ANY_THREAD =
            List.of("monitors", "locks", "notified", "unnotified", "signalled");
    private static final List<String> WITHOUT_MONITORS = List.of("locks", "upgrade", "readers", "queued");
    private static final List<String> OTHERS = List.of(
            "methods",
            "class",
            "philosophers",
            "upgrade",
            "readers",
            "queued",
            "join",
            "mutual",
            "subclass",
            "initialiser",
            "lambda");
    private static final String CLASS_LOG = "-Xlog:class+load:file=classes.log";

    @TempDir
    Path folder;

    private record Event(String thread, String action, String lock, String site) {}

    @ParameterizedTest
    @CsvSource({"17, burst=100%", "25, burst=100%", "17, 'sync=own,burst=0.01%'"})
    void everyKindOfHangAndNoStall(int java, String options) throws Exception {
        List<String> expected = Stream.of(
                        ON_ANY_THREAD.stream(),
                        OTHERS.stream(),
                        ON_ANY_THREAD.stream().filter(name -> java > 17).map(name -> "virtual " + name))
                .flatMap(names -> names)
                .toList();

        Trace trace = Jvm.version(java, folder)
                .options(options)
                .flags(CLASS_LOG)
                .inputUntil(written -> countSoFar(written) >= expected.size())
                .run(Hangs.class, "stalls", "locks", "classes", java > 17 ? "virtual" : "stalls")
                .trace();

        Map<String, List<Event>> hangs = hangs(trace);
        assertThat(hangs).containsOnlyKeys(expected);
        hangs.values().forEach(HangsIT::assertIsCycle);
        assertSites(hangs, options.equals("burst=100%"));
        assertLocks(hangs);
        assertThat(Files.readString(folder.resolve("classes.log")))
                .doesNotContain("JmxMBeanServer", "LogManager$RootLogger");
    }

    @Test
    void withoutManagementTheLocksOfTheJdkAreStillWatched() throws Exception {
        Trace trace = Jvm.version(17, folder)
                .flags("--limit-modules", "java.instrument")
                .inputUntil(written -> countSoFar(written) >= WITHOUT_MONITORS.size())
                .run(Hangs.class, "stalls", "locks")
                .trace();

        assertThat(hangs(trace)).containsOnlyKeys(WITHOUT_MONITORS);
        assertThat(trace.notes().get("deadlockWatch")).contains("no module java.management");
    }

    @Test
    void aProgramThatIsNotStuckLoadsNoManagement() throws Exception {
        Trace trace = Jvm.version(17, folder).flags(CLASS_LOG).run(Hangs.class).trace();

        assertThat(Files.readString(folder.resolve("classes.log")))
                .contains("StuckThreads")
                .doesNotContain(".management.");
        assertThat(trace.notes()).doesNotContainKey("deadlockWatch");
    }

    @Test
    void aHangJustBeforeTheExitIsReportedAsTheDeadlockThatWasPredicted() throws Exception {
        Trace trace = Jvm.current(folder).run(Predicted.class).trace();

        List<Deadlock> deadlocks = trace.analyze(Algorithm.SYNCP).all(Deadlock.class);
        assertThat(identities(deadlocks, true)).hasSize(3).isEqualTo(identities(deadlocks, false));
    }

    private static Set<String> identities(List<Deadlock> deadlocks, boolean hung) {
        return deadlocks.stream()
                .filter(deadlock -> deadlock.hung() == hung)
                .map(deadlock -> deadlock.fingerprint() + " " + deadlock.identity() + " " + deadlock.key())
                .collect(Collectors.toSet());
    }

    private static void assertIsCycle(List<Event> hang) {
        for (int i = 0; i < hang.size(); i += 2) {
            assertThat(hang.get(i).action).startsWith("acq+observed");
            assertThat(hang.get(i + 1).action).startsWith("req+observed");
            assertThat(hang.get(i + 1).thread).isEqualTo(hang.get(i).thread).matches(".*-\\d#\\d+");
            assertThat(hang.get(i + 1).lock).isEqualTo(hang.get((i + 2) % hang.size()).lock);
        }
    }

    private static void assertSites(Map<String, List<Event>> hangs, boolean recorded) throws IOException {
        String in = "\n@in example.hangs\n";
        Event holds = hangs.get("monitors").get(0);
        assertThat(holds.site)
                .startsWith("LockHangs.nest(LockHangs.java" + (recorded ? ":" + lineOf("takes the monitor") : ""))
                .contains(in + "example.hangs.LockHangs.lambda$");
        assertThat(hangs.get("monitors").get(1).site)
                .startsWith("LockHangs.nest(LockHangs.java:" + lineOf("wants the monitor") + ")" + in)
                .contains("\njava.lang.Thread.run(Thread.java:")
                .doesNotContain("/");
        assertThat(hangs.get("locks").get(1).site)
                .startsWith("LockHangs.lockBoth(LockHangs.java:" + lineOf("wants the lock") + ")" + in);
        if (recorded) {
            assertThat(hangs.get("locks"))
                    .anyMatch(event -> event.site.contains("(LockHangs.java:" + lineOf("takes the lock") + ")"));
        }
        assertThat(hangs.get("methods").get(1).site)
                .matches("(?s)LockHangs\\$Account.deposit\\(LockHangs.java:\\d+\\).*");
        assertThat(firstLines(hangs.get("notified")))
                .anyMatch(line -> line.endsWith(":" + lineOf("comes back from wait") + ")"));
        assertThat(firstLines(hangs.get("signalled")))
                .anyMatch(line -> line.endsWith(":" + lineOf("comes back from await") + ")"));
    }

    private static void assertLocks(Map<String, List<Event>> hangs) {
        String readWrite = "java.util.concurrent.locks.ReentrantReadWriteLock@n";
        assertThat(hangs.get("philosophers")).hasSize(10);
        assertThat(wanted(hangs.get("class")))
                .containsExactlyInAnyOrder("example.hangs.LockHangs$Account.class", "java.lang.Object@n");
        assertThat(wanted(hangs.get("locks")))
                .containsExactlyInAnyOrder("java.util.concurrent.locks.ReentrantLock@n", readWrite);
        assertThat(hangs.get("upgrade")).map(Event::action).containsExactly("acq+observed+shared", "req+observed");
        assertThat(hangs.get("readers")).map(Event::action).contains("acq+observed+shared", "req+observed+shared");
        assertThat(wanted(hangs.get("queued"))).hasSize(3).contains(readWrite, readWrite + ".<queue>");
        assertThat(wanted(hangs.get("join"))).contains("join-1#n.<end>");
        assertThat(wanted(hangs.get("subclass")))
                .containsExactlyInAnyOrder(
                        "example.hangs.InitialisationHangs$Base.<clinit>",
                        "example.hangs.InitialisationHangs$Derived.<clinit>");
    }

    private static Stream<String> firstLines(List<Event> hang) {
        return hang.stream().flatMap(event -> event.site.lines().limit(1));
    }

    private static Stream<String> wanted(List<Event> hang) {
        return hang.stream()
                .filter(event -> event.action.startsWith("req"))
                .map(event -> event.lock.replaceAll("([@#])\\d+", "$1n"));
    }

    private static int lineOf(String comment) {
        try (Stream<String> lines = Files.lines(Path.of("src/test/java/example/hangs/LockHangs.java"))) {
            return (int) lines.takeWhile(line -> !line.endsWith("// " + comment))
                            .count()
                    + 1;
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    private static int countSoFar(Trace growing) {
        Map<String, List<Event>> hangs = new TreeMap<>();
        try {
            readHangs(growing, hangs);
        } catch (UncheckedIOException unfinished) {
            // The file has no end yet.
        }
        return hangs.size();
    }

    /** The acquires and requests of each observed group, by the name of its scene. */
    private static Map<String, List<Event>> hangs(Trace trace) {
        Map<String, List<Event>> hangs = new TreeMap<>();
        readHangs(trace, hangs);
        return hangs;
    }

    private static void readHangs(Trace trace, Map<String, List<Event>> hangs) {
        List<Event> group = new ArrayList<>();
        trace.forEachBatch(batch -> {
            for (int i = 0; i < batch.size(); i++) {
                if (batch.action(i) == (Op.END.code() | Actions.OBSERVED)) {
                    String scene = group.get(0).thread.replaceFirst("-\\d#\\d+$", "");
                    assertThat(hangs.put(scene, List.copyOf(group)))
                            .as("an earlier report of %s", scene)
                            .isNull();
                    group.clear();
                } else if ((batch.action(i) & Actions.OBSERVED) != 0) {
                    group.add(new Event(
                            batch.names().text(batch.thread(i)),
                            Actions.spell(batch.action(i)),
                            batch.names().text(batch.operand(i)),
                            batch.names().text(batch.site(i))));
                }
            }
        });
    }
}
