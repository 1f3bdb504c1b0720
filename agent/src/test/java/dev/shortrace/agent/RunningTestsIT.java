package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Race;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each of three real frameworks runs a test that has a race. */
class RunningTestsIT {
    private static final String PROGRAM = """
            import example.untraced.Gate;
            import java.util.concurrent.*;
            import org.junit.platform.engine.discovery.DiscoverySelectors;
            import org.junit.platform.launcher.core.*;

            public class Suites {
                static final ExecutorService POOL = Executors.newSingleThreadExecutor();
                static int four, inherited, five, pooled, next, outside;

                public static class Four {
                    @org.junit.Test public void races() throws Exception { twice(() -> four = 1); }
                }

                public abstract static class Base {
                    @org.junit.Test public void races() throws Exception { twice(() -> inherited = 1); }
                }

                public static class Derived extends Base {}

                public static class Five {
                    @org.junit.jupiter.api.Test void races() throws Exception { twice(() -> five = 1); }

                    @org.junit.jupiter.api.Test void usesAnOlderPool() throws Exception {
                        Gate done = new Gate();
                        POOL.execute(() -> { pooled = 1; done.open(); });
                        done.await();
                        pooled = 2;
                    }
                }

                @org.testng.annotations.Test
                public static class Next {
                    public void fails() throws Exception { twice(() -> next = 1); throw new AssertionError(); }
                }

                static void twice(Runnable step) throws Exception {
                    Thread other = new Thread(step);
                    other.start();
                    step.run();
                    other.join();
                }

                public static void main(String[] args) throws Exception {
                    POOL.submit(() -> {}).get();
                    org.junit.runner.JUnitCore.runClasses(Four.class, Derived.class);
                    LauncherFactory.create().execute(LauncherDiscoveryRequestBuilder.request()
                            .selectors(DiscoverySelectors.selectClass(Five.class)).build());
                    org.testng.TestNG testNg = new org.testng.TestNG(false);
                    testNg.setTestClasses(new Class<?>[] {Next.class});
                    testNg.run();
                    twice(() -> outside = 1);
                    POOL.shutdown();
                }
            }
            """;

    @TempDir
    Path folder;

    @Test
    void bothAccessesNameTheTestThatWasRunning() throws Exception {
        Jvm jvm = Jvm.current(folder).options("include=Suites");
        Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .filter(jar -> jar.matches(".*(junit-(jupiter|platform)|opentest4j|apiguardian|slf4j).*\\.jar"))
                .forEach(jar -> jvm.classPath(Path.of(jar)));
        jvm.classPath(Jvm.locationOf(Class.forName("org.junit.platform.launcher.Launcher")));
        Stream.of("junit", "hamcrest-core", "testng", "jcommander").forEach(jar -> jvm.classPath(Jvm.testJar(jar)));

        Jvm.Result result = jvm.compile("Suites", PROGRAM).run("Suites");

        assertThat(result.status()).as(result.err()).isZero();
        Map<String, List<String>> tests = new HashMap<>();
        for (Race race : new Trace(result.file()).races(Algorithm.HB)) {
            tests.put(
                    race.variable(),
                    Stream.of(race.first().test(), race.second().test())
                            .distinct()
                            .toList());
        }
        assertThat(tests)
                .containsExactlyInAnyOrderEntriesOf(Map.of(
                        "Suites.four", List.of("Suites$Four.races"),
                        "Suites.inherited", List.of("Suites$Derived.races"),
                        "Suites.five", List.of("Suites$Five.races"),
                        "Suites.pooled", List.of("Suites$Five.usesAnOlderPool"),
                        "Suites.next", List.of("Suites$Next.fails"),
                        "Suites.outside", List.of("")));
    }
}
