package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import example.programs.Account;
import example.programs.Awkward;
import example.programs.Buffers;
import example.programs.Busy;
import example.programs.Plugins;
import example.programs.Sprawl;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jacoco.agent.rt.RT;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.CoverageBuilder;
import org.jacoco.core.tools.ExecFileLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** The program comes first. */
class HarmlessIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void resultsExceptionsAndLifetimesAreUnchanged(int java) throws Exception {
        Jvm.Result plain = Jvm.version(java, folder).runWithoutAgent(Awkward.class);
        Jvm.Result watched = Jvm.version(java, folder).run(Awkward.class);

        assertThat(watched.out())
                .isEqualTo(plain.out())
                .contains("StackOverflowError", "collected: true", "hook sees 1");
        watched.trace().assertSilent();
    }

    @Test
    void methodsWithMonitorsAreStillCompiled() throws Exception {
        Jvm.Result result =
                Jvm.current(folder).flags("-Xbatch", "-XX:+PrintCompilation").run(Busy.class, "25000");

        assertThat(result.out().lines().filter(line -> line.contains("Busy::work")))
                .isNotEmpty();
        assertThat(result.out()).contains("75000 75000").doesNotContain("COMPILE SKIPPED", "not compilable");
        result.trace().assertSilent();
    }

    @Test
    void contendedThreadsAreSilentAcrossGaps() throws Exception {
        Jvm.Result result = Jvm.current(folder)
                .options("burst=90%,burst-length=1ms,lossless=false")
                .run(Busy.class, "200000");

        assertThat(result.out()).isEqualToIgnoringNewLines("600000 600000");
        Trace trace = new Trace(result.file());
        trace.assertSilent();
        assertThat(trace.analyze(Algorithm.HB).totals().gaps()).isPositive();
    }

    @Test
    void aSmallHeapBoundsTheTableOfObjects() throws Exception {
        Jvm.Result result = Jvm.current(folder)
                .flags("-Xmx48m", "-Xmn24m", "-XX:+DisableExplicitGC")
                .run(Busy.class, "30000", "keep");

        assertThat(result.out()).isEqualToIgnoringNewLines("90000 90000");
        assertThat(result.err()).containsPattern("[1-9]\\d* for too many objects");
        assertThat(new Trace(result.file()).notes()).containsKey("objectTableResets");
        new Trace(result.file()).assertSilent();
    }

    @ParameterizedTest
    @ValueSource(strings = {"-XX:+UseG1GC", "-XX:+UseSerialGC"})
    void largeObjectsAreNotHeldUntilTheHeapIsFull(String collector) throws Exception {
        Jvm.Result result = Jvm.current(folder).flags("-Xmx128m", collector).run(Buffers.class);

        assertThat(result.out()).isEqualToIgnoringNewLines("1000");
        result.trace().assertSilent();
    }

    @ParameterizedTest
    @CsvSource({"100%, 0", "1%, 300"})
    void aClassLoaderIsNeitherBlamedForTheAgentsCallsNorKeptAlive(String burst, String delay) throws Exception {
        Jvm.Result result = Jvm.current(folder).options("burst=" + burst).run(Plugins.class, delay);

        assertThat(result.out()).isEqualToIgnoringNewLines("unloaded");
        result.trace().assertSilent();
    }

    @Test
    void garbageIsNoCauseForAGapInLosslessMode() throws Exception {
        Trace trace = Jvm.current(folder)
                .flags("-Xmx48m", "-Xmn24m")
                .run(Busy.class, "30000")
                .trace();

        assertThat(trace.analyze(Algorithm.HB).totals().gaps()).isZero();
    }

    @Test
    void aSilentBrokerCostsEventsAndNothingElse() throws Exception {
        try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            Jvm.Result result = Jvm.current(folder)
                    .options("service=shop,bootstrap-servers=127.0.0.1:" + silent.getLocalPort())
                    .flags("-Xlog:class+load:file=classes.log")
                    .run(Sprawl.class);

            assertThat(result.status()).isZero();
            assertThat(result.out()).isEqualToIgnoringNewLines("400000");
            assertThat(result.err())
                    .contains("publishing trace shop/", "gaps so far: 1 for a slow or absent destination")
                    .contains("gave up waiting");
            assertThat(Files.readString(folder.resolve("classes.log")))
                    .contains("AppInfoParser")
                    .doesNotContain("JmxMBeanServer", "java.util.logging.LogManager");
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskEndsOnlyTheRecording() throws Exception {
        Jvm.Result result = Jvm.current(folder).options("file=/dev/full").run(Busy.class, "100000");

        assertThat(result.status()).isZero();
        assertThat(result.out()).isEqualToIgnoringNewLines("300000 300000");
        assertThat(result.err()).containsOnlyOnce("recording has stopped").contains("cannot write /dev/full");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void besideJacoco(boolean jacocoFirst) throws Exception {
        Path data = folder.resolve("jacoco.exec");
        String jacoco = "-javaagent:" + Jvm.locationOf(RT.class) + "=destfile=" + data;
        Jvm jvm = jacocoFirst
                ? Jvm.current(folder).flags(jacoco)
                : Jvm.current(folder).flagsAfterAgent(jacoco);

        Trace trace = jvm.run(Account.class).trace();

        assertThat(ReportsIT.fields(trace.races(Algorithm.SYNCP)))
                .containsExactly("balance", "hiddenByMonitor", "hiddenByLock");
        ExecFileLoader loader = new ExecFileLoader();
        loader.load(data.toFile());
        CoverageBuilder coverage = new CoverageBuilder();
        new Analyzer(loader.getExecutionDataStore(), coverage)
                .analyzeAll(Jvm.locationOf(Account.class)
                        .resolve("example/programs/Account.class")
                        .toFile());
        assertThat(coverage.getClasses().iterator().next().getLineCounter().getCoveredRatio())
                .isEqualTo(1.0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anOldJacocoHasNothingToSayAboutTheAgent(boolean jacocoFirst) throws Exception {
        Path data = folder.resolve("jacoco.exec");
        String jacoco = "-javaagent:" + Jvm.testJar("org.jacoco.agent-runtime") + "=destfile=" + data;
        Jvm jvm = jacocoFirst
                ? Jvm.current(folder).flags(jacoco)
                : Jvm.current(folder).flagsAfterAgent(jacoco);
        generate(Opcodes.V1_8, 0, HarmlessIT::copyField);

        Jvm.Result result = jvm.classPath(folder).run("Generated");

        assertThat(result.err()).isEmpty();
        assertThat(Files.readAllBytes(result.trace().file())).asString().contains("Generated.field");
        assertThat(Files.readAllBytes(data)).asString().contains("Generated");
    }

    @Test
    void aMethodTooLargeToTraceStillRuns() throws Exception {
        Jvm.Result result = runGenerated(Opcodes.V17, 0, main -> {
            for (int i = 0; i < 9000; i++) {
                copyField(main);
            }
        });

        assertThat(result.status()).isZero();
        assertThat(result.err().lines()).singleElement().asString().contains("Generated.main is too large to trace");
        assertThat(new Trace(result.file()).notes()).containsEntry("methodsTooLarge", "1");
    }

    @Test
    void aClassThatCannotBeInstrumentedIsLeftAloneAndNamedOnce() throws Exception {
        Jvm.Result result = runGenerated(Opcodes.V17, Opcodes.ACC_VOLATILE, main -> {
            for (int i = 0; i < 9000; i++) {
                copyField(main);
            }
        });

        assertThat(result.status()).isZero();
        assertThat(result.err().lines()).singleElement().asString().contains("cannot instrument Generated");
        assertThat(new Trace(result.file()).notes())
                .containsEntry("uninstrumentedClasses", "1")
                .containsEntry("tracedClasses", "0");
    }

    @Test
    void classesFromBeforeJava5AreTraced() throws Exception {
        Trace trace = runGenerated(Opcodes.V1_1, 0, HarmlessIT::copyField).trace();

        assertThat(Files.readAllBytes(trace.file())).asString().contains("Generated.field");
    }

    @Test
    void aBadOptionStopsTheJvmWithItsCause() throws Exception {
        Jvm.Result result = Jvm.current(folder).options("burst=lots").run(Busy.class, "1");

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err().lines())
                .containsExactly("shortrace agent: burst=lots: expected a share above 0% and up to 100%");
    }

    private static void copyField(MethodVisitor method) {
        method.visitFieldInsn(Opcodes.GETSTATIC, "Generated", "field", "I");
        method.visitFieldInsn(Opcodes.PUTSTATIC, "Generated", "field", "I");
    }

    private Jvm.Result runGenerated(int version, int fieldAccess, Consumer<MethodVisitor> body)
            throws IOException, InterruptedException {
        generate(version, fieldAccess, body);
        return Jvm.current(folder).classPath(folder).run("Generated");
    }

    private void generate(int version, int fieldAccess, Consumer<MethodVisitor> body) throws IOException {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(version, Opcodes.ACC_PUBLIC, "Generated", null, "java/lang/Object", null);
        writer.visitField(Opcodes.ACC_STATIC | fieldAccess, "field", "I", null, null);
        MethodVisitor main = writer.visitMethod(
                Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, "main", "([Ljava/lang/String;)V", null, null);
        body.accept(main);
        main.visitInsn(Opcodes.RETURN);
        main.visitMaxs(0, 0);
        Files.write(folder.resolve("Generated.class"), writer.toByteArray());
    }
}
