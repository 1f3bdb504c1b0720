package dev.shortrace.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.dist.Shortrace.Result;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The options that choose a report's format and destination, and the races that it leaves out. */
class ReportFormatsIT {
    private static final String RACE = "T1|w(größe)|A.f(A.java:1)\nT2|w(größe)|A.g(A.java:2)\n";

    @TempDir
    Path folder;

    private Path trace;

    @BeforeEach
    void writeTrace() throws IOException {
        trace = file("a.std", RACE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"text", "jsonl", "sarif", "html"})
    void writesUtf8WhateverTheLocale(String format) throws Exception {
        ProcessBuilder command = Shortrace.command("analyze", "--format", format, trace);
        command.environment().put("LC_ALL", "C");
        Result result = Shortrace.finish(command);
        assertThat(result.out()).contains("größe");
        assertThat(result.status()).isEqualTo(66);
    }

    @Test
    void showsSourceLinesInAFile() throws Exception {
        file("A.java", "void f() { size = 1; }\nvoid g() { size = 2; }\n");
        Path report = folder.resolve("races.html");
        Result result =
                Shortrace.run("analyze", "--format", "html", "--source-path", folder, "--output", report, trace);
        assertThat(result)
                .isEqualTo(
                        new Result(66, "", "shortrace: found 1 race in 2 events. The report is in " + report + "\n"));
        assertThat(report).content().contains("size = 2;");
    }

    @ParameterizedTest
    @ValueSource(strings = {"jsonl", "sarif"})
    void aBaselineFailsOnlyOnNewRaces(String format) throws Exception {
        Path baseline = folder.resolve("known");
        Shortrace.run("analyze", "--format", format, "--output", baseline, trace);
        assertThat(Shortrace.run("analyze", "--baseline", baseline, trace).status())
                .isZero();

        Result later = Shortrace.run("analyze", "--baseline", baseline, file("b.std", RACE + "T1|w(y)|3\nT2|w(y)|4\n"));
        assertThat(later.status()).isEqualTo(66);
        assertThat(later.out()).containsOnlyOnce("Data race on").contains("Data race on y", "1  the baseline");
    }

    @Test
    void aBaselineKnowsTheRacesBehindItsOwnAndHidesNoNewOne() throws Exception {
        Path twoPartners = file("b.std", "T1|r(x)|1\nT1|w(x)|2\nT2|w(x)|3\n");
        Path threePartners = file("c.std", "T1|w(x)|9\n" + Files.readString(twoPartners));
        for (String format : new String[] {"jsonl", "sarif"}) {
            Path baseline = file(
                    "known",
                    Shortrace.run("analyze", "--format", format, twoPartners).out());

            assertThat(Shortrace.run("analyze", "--baseline", baseline, twoPartners)
                            .status())
                    .isZero();
            assertThat(Shortrace.run("analyze", "--baseline", baseline, threePartners)
                            .out())
                    .contains("at site 9");
        }
    }

    @Test
    void onlyTheChosenFindingsFail() throws Exception {
        Path deadlock = file("d.std", "T1|acq(a)|1\nT1|acq(b)|2\nT1|rel(b)|3\nT1|rel(a)|4\nT2|acq(b)|5\nT2|req(a)|6\n");
        Path suspect =
                file("s.std", "T1|w+own(x)|1\nT1|vw+incidental(s)|log\nT2|vr+incidental(s)|log\nT2|w+own(x)|2\n");

        Result usual = Shortrace.run("analyze", deadlock, suspect);
        assertThat(usual.out()).contains("Deadlock on", "Suspected race on x");
        assertThat(usual.status()).isZero();
        assertThat(Shortrace.run("analyze", "--fail-on", "races,deadlocks", deadlock)
                        .status())
                .isEqualTo(66);
        assertThat(Shortrace.run("analyze", "--fail-on", "suspects", suspect).status())
                .isEqualTo(66);
        assertThat(Shortrace.run("analyze", "--fail-on", "deadlocks", suspect, trace)
                        .status())
                .isZero();
    }

    @Test
    void writesSeveralFormatsInOnePassAndPlacesSarifResultsInTheRepository() throws Exception {
        Files.createDirectory(folder.resolve(".git"));
        Path module = Files.createDirectory(folder.resolve("module"));
        file("module/pom.xml", "");
        file("module/A.java", "");

        Result result = Shortrace.finish(Shortrace.command("analyze", "--also", "sarif=a=b", "--also", "jsonl=c", trace)
                .directory(module.toFile()));

        assertThat(result.out()).startsWith("Data race on");
        assertThat(module.resolve("a=b")).content().contains("\"uri\" : \"module/A.java\"");
        assertThat(module.resolve("c")).content().startsWith("{\"type\":\"race\"");
        assertThat(Shortrace.run("analyze", "--also", "html=" + trace, trace).err())
                .contains("is also an input");
    }

    @Test
    void suppressionsAreCounted() throws Exception {
        Result result = Shortrace.run("analyze", "--suppressions", file("races.supp", "race:^A.g(*\nrace:B\n"), trace);
        assertThat(result.status()).isZero();
        assertThat(result.out()).contains("1  race:^A.g(*", "0  race:B");
    }

    @Test
    void neverOverwritesAnInput() throws Exception {
        Path link = Files.createSymbolicLink(folder.resolve("link"), trace);
        Path baseline = file("known.jsonl", "\n");
        ProcessBuilder[] commands = {
            Shortrace.command("analyze", "--output", link, trace),
            Shortrace.command("analyze", "--output", trace, folder),
            Shortrace.command("analyze", "--output", trace, "-").redirectInput(trace.toFile()),
            Shortrace.command("analyze", "--output", baseline, "--baseline", baseline, trace)
        };
        for (ProcessBuilder command : commands) {
            Result result = Shortrace.finish(command);
            assertThat(result.status()).isEqualTo(2);
            assertThat(result.err()).contains("is also an input");
        }
        assertThat(Files.readString(trace)).isEqualTo(RACE);
        assertThat(Files.readString(baseline)).isEqualTo("\n");
    }

    @Test
    void refusesAnOutputThatCannotBeWrittenBeforeAnyWork() throws Exception {
        Path report = folder.resolve("missing/races.html");
        Result result = Shortrace.run("analyze", "--format", "html", "--output", report, file("bad.std", "T1|"));
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err())
                .startsWith("shortrace: --output: cannot write " + report)
                .hasLineCount(1);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskIsAFailure() throws Exception {
        Result result = Shortrace.run("analyze", "--format", "sarif", "--output", "/dev/full", trace);
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).startsWith("shortrace: cannot write /dev/full").hasLineCount(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"text", "jsonl"})
    void aClosedPipeEndsTheCommandQuietly(String format) throws Exception {
        File err = folder.resolve("err").toFile();
        Process process = Shortrace.command(
                        "analyze", "--every-event", "--format", format, file("long.std", RACE.repeat(20_000)))
                .redirectError(err)
                .start();
        try {
            assertThat(process.getInputStream().read()).isPositive();
            process.getInputStream().close();
            assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
            assertThat(process.exitValue()).isEqualTo(141);
            assertThat(err).isEmpty();
        } finally {
            process.destroyForcibly();
        }
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
