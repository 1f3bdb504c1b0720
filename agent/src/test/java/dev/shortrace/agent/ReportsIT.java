package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.shortrace.detectors.Access;
import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Race;
import dev.shortrace.detectors.Section;
import example.programs.Account;
import example.programs.EpollEcho;
import example.programs.RacyFlag;
import example.programs.Sleeper;
import example.programs.VirtualThreads;
import io.netty.channel.epoll.Epoll;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What reports say about a program. */
class ReportsIT {
    @TempDir
    Path folder;

    @Test
    void reportsReadAsJavaAndShowWhatHbMisses() throws Exception {
        Trace trace = Jvm.current(folder).run(Account.class).trace();

        assertThat(fields(trace.races(Algorithm.HB))).containsExactly("balance");
        List<Race> races = trace.races(Algorithm.SYNCP);
        assertThat(fields(races)).containsExactly("balance", "hiddenByMonitor", "hiddenByLock");

        Race race = races.get(0);
        assertThat(race.variable()).matches("example\\.programs\\.Account\\.balance@\\d+");
        assertThat(race.first().thread()).matches("early#\\d+");
        assertThat(race.second().thread()).matches("late#\\d+");
        for (Access access : List.of(race.first(), race.second())) {
            assertThat(access.site()).matches("Account\\.change\\(Account\\.java:\\d+\\)");
            assertThat(access.threadOrigin()).matches("Account\\.apart\\(Account\\.java:\\d+\\)");
            assertThat(access.stack()).isNotEmpty().allMatch(frame -> frame.startsWith("example.programs.Account."));
        }
        assertHolds(race.first(), "example.programs.Account@", "Account.deposit(");
        assertHolds(race.second(), "java.util.concurrent.locks.ReentrantLock@", "Account.withdraw(");
        assertThat(Files.readString(trace.file(), StandardCharsets.ISO_8859_1))
                .contains("Account.status")
                .doesNotContain("secret");
    }

    @Test
    void aProgramThatEndsBetweenBurstsIsNotCalledComplete() throws Exception {
        Trace trace = Jvm.current(folder)
                .options("burst=1%,burst-length=200ms")
                .run(Sleeper.class)
                .trace();

        assertThat(trace.analyze(Algorithm.SYNCP).totals().gaps()).isPositive();
    }

    @Test
    void stackTracesAreAnOption() throws Exception {
        Trace trace = Jvm.current(folder).options("stacks=2").run(Account.class).trace();

        Race race = trace.races(Algorithm.SYNCP).get(0);
        assertThat(race.first().site()).startsWith("Account.change(");
        assertThat(race.first().stack())
                .hasSize(2)
                .first()
                .asString()
                .startsWith("example.programs.Account.deposit(Account.java:");
        assertThat(race.second().stack())
                .hasSize(2)
                .first()
                .asString()
                .startsWith("example.programs.Account.withdraw(Account.java:");
    }

    @Test
    void dataIsTracedOnlyInScope() throws Exception {
        Jvm.Result result = Jvm.current(folder)
                .options("include=example.programs.Acc,example.constructs")
                .run(Account.class);
        Trace trace = new Trace(result.file());

        assertThat(result.status()).isZero();
        assertThat(result.err().lines()).hasSize(2).allMatch(line -> line.contains("has matched no class"));
        trace.assertSilent();
        assertThat(trace.forks().values())
                .filteredOn(name -> name.startsWith("late"))
                .hasSize(3);
    }

    @Test
    void objectsWithOneIdentityHashStayApart() throws Exception {
        Trace trace = Jvm.current(folder)
                .flags("-XX:+UnlockExperimentalVMOptions", "-XX:hashCode=2")
                .run(Account.class)
                .trace();

        assertThat(fields(trace.races(Algorithm.SYNCP))).containsExactly("balance", "hiddenByMonitor", "hiddenByLock");
    }

    @Test
    void aRacyReadFollowsTheWriteThatItSaw() throws Exception {
        Trace trace = Jvm.current(folder).run(RacyFlag.class).trace();

        assertThat(fields(trace.races(Algorithm.SYNCP)))
                .containsExactly("field", "inherited", "int[]", "long[]", "byte[]");
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void aNativeSocketOrdersAsTheJdksDoes(int java) throws Exception {
        assumeTrue(Epoll.isAvailable(), "Skipped: needs Linux on x86-64");
        Jvm jvm = Jvm.version(java, folder).options("include=example");
        Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .filter(jar -> jar.contains("netty"))
                .forEach(jar -> jvm.classPath(Path.of(jar)));

        Jvm.Result result = jvm.run(EpollEcho.class);

        assertThat(result.out()).as(result.err()).isEqualToIgnoringNewLines("40");
        assertThat(fields(new Trace(result.file()).races(Algorithm.SYNCP))).containsExactly("unordered");
    }

    @Test
    void tenThousandVirtualThreads() throws Exception {
        Jvm.Result result = Jvm.version(25, folder).run(VirtualThreads.class);

        assertThat(result.out()).isEqualToIgnoringNewLines("10000 10000 1");
        assertThat(result.trace().forks()).hasSizeGreaterThanOrEqualTo(10_000);
        assertThat(fields(result.trace().races(Algorithm.SYNCP))).containsExactly("unguarded");
    }

    static List<String> fields(List<Race> races) {
        return races.stream()
                .map(race -> race.variable().replaceAll(".*\\.|@.*", ""))
                .distinct()
                .toList();
    }

    private static void assertHolds(Access access, String lock, String site) {
        assertThat(access.locks()).hasSize(1);
        Section section = access.locks().get(0);
        assertThat(section.lock()).startsWith(lock);
        assertThat(section.site()).startsWith(site);
    }
}
