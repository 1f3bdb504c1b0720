package dev.shortrace.benchmarks.bugs;

import dev.shortrace.benchmarks.MarkdownTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code benchmarks/run bugs}. It exits with 1 if a driver could not be run, and with 0 however many bugs it missed. */
@Command(
        name = "bugs",
        description = "Races and deadlocks filed against public libraries, before and after their fixes.")
public final class BugsBenchmark implements Callable<Integer> {
    private static final Path MODULE = Path.of(System.getProperty("shortrace.checkout"), "benchmarks");

    @Spec
    private CommandSpec spec;

    @Option(names = "--only", split = ",", paramLabel = "NAME", description = "Bugs by name, or race or deadlock.")
    private List<String> only = List.of();

    @Option(names = "--launcher", paramLabel = "FILE", description = "The shortrace to measure. Default: this build.")
    private Path launcher = Path.of(System.getProperty("shortrace.home"), "bin/shortrace");

    @Option(names = "--runs", paramLabel = "N", description = "For each release. Default: 1.")
    private int runs = 1;

    @Option(names = "--work", paramLabel = "DIR", description = "For compiled drivers, reports and logs.")
    private Path work = MODULE.resolve("target/work/bugs");

    private int broken;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (runs < 1) {
            throw new ParameterException(spec.commandLine(), "--runs must be at least 1");
        }
        work = work.toAbsolutePath().normalize();
        List<Bug> bugs = select(Bug.readAll(MODULE.resolve("src/bugs/bugs.json")));
        List<Release> releases = new ArrayList<>();
        for (Bug bug : bugs) {
            releases.add(Release.of(bug, bug.buggy(), work));
            releases.add(Release.of(bug, bug.fixed(), work));
        }
        Downloads.resolve(releases, work);
        for (String type : bugs.stream().map(Bug::type).distinct().toList()) {
            measure(type, bugs.stream().filter(bug -> bug.type().equals(type)).toList());
        }
        System.out.println("\nEach run's report and output are in " + work + ".");
        return broken == 0 ? 0 : 1;
    }

    private List<Bug> select(List<Bug> all) {
        for (String name : only) {
            if (all.stream()
                    .noneMatch(bug -> bug.name().equals(name) || bug.type().equals(name))) {
                List<String> names = all.stream().map(Bug::name).toList();
                throw new ParameterException(spec.commandLine(), "No bug is called " + name + ". There are " + names);
            }
        }
        return all.stream()
                .filter(bug -> only.isEmpty() || only.contains(bug.name()) || only.contains(bug.type()))
                .toList();
    }

    private void measure(String type, List<Bug> bugs) throws InterruptedException {
        MarkdownTable table = new MarkdownTable(
                "Filed " + type + "s, on Java " + Runtime.version(),
                "Bug",
                "Cause",
                "Releases",
                "Buggy",
                "Fixed",
                "Other findings on the fixed release: proved",
                "suspected");
        int reported = 0;
        int suspected = 0;
        int remaining = 0;
        for (Bug bug : bugs) {
            String link = "[" + bug.name() + "](" + bug.report() + ")";
            String versions = bug.buggy() + ", " + bug.fixed();
            try {
                Outcome buggy = outcome(bug, bug.buggy());
                Outcome fixed = outcome(bug, bug.fixed());
                table.row(
                        link,
                        bug.what(),
                        versions,
                        buggy.describe("missed"),
                        fixed.describe("silent"),
                        Long.toString(fixed.others(true)),
                        Long.toString(fixed.others(false)));
                reported += buggy.always(Verdict.REPORTED) ? 1 : 0;
                suspected += !buggy.always(Verdict.REPORTED) && buggy.count(Verdict.SILENT) == 0 ? 1 : 0;
                remaining += fixed.always(Verdict.SILENT) ? 0 : 1;
            } catch (IOException e) {
                broken++;
                System.err.println(bug.name() + ": " + e.getMessage());
                table.row(link, bug.what(), versions, "not run", "not run", "", "");
            }
        }
        System.out.printf(
                "%nOf %d %ss, %d were reported in every run of the buggy release, and %d more were at least suspected."
                        + " %d were reported or suspected in some run of the fixed release.%n",
                bugs.size(), type, reported, suspected, remaining);
    }

    private Outcome outcome(Bug bug, String version) throws IOException, InterruptedException {
        Release release = Release.of(bug, version, work);
        release.compileDriver(MODULE.resolve("src/bugs/java"));
        List<List<Finding>> findings = new ArrayList<>();
        for (int number = 1; number <= runs; number++) {
            findings.add(release.run(launcher.toAbsolutePath(), number));
        }
        return new Outcome(bug, findings);
    }
}
