package dev.shortrace.cli.output;

import dev.shortrace.analysis.Report;
import dev.shortrace.detectors.Detector;
import dev.shortrace.detectors.Op;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Suppressions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Reports for the tests of every format, made by the real detector. */
public final class Samples {
    /** Markup, quotes, a SARIF link and placeholder, terminal escapes, a bidi override and a line separator. */
    public static final String HOSTILE =
            "</script><img src=x onerror=\"alert(1)\"><!--'&amp; [a](b){0}\u001b[2J\u009b\u202e\u2028\r变";

    /** {@link #HOSTILE} as a reader should see it. */
    public static final String HOSTILE_SHOWN =
            "</script><img src=x onerror=\"alert(1)\"><!--'&amp; [a](b){0}\\u001b[2J\\u009b\\u202e\\u2028\\u000d变";

    /** Matches a character that no output may hold. */
    public static final String CONTROL = "[\\p{Cc}\\p{Cf}\\p{Zl}&&[^\\n]]";

    private static final String CACHE = """
            package com.acme;

            final class Cache {
                private int hits;

                Object get(String key) {
                    Object value = entries.get(key);
                    hits++;
                    synchronized (this) {
                        lastUsed = key;
                    }
                    return value;
                }

                int report() {
                    synchronized (this) {
                        reports++;
                        return hits;
                    }
                }
            }
            """;

    private Samples() {}

    /** Writes the source of {@link #hiddenRace} under the folder, and returns the folder. */
    public static Path sources(Path folder) throws IOException {
        Files.writeString(Files.createDirectories(folder.resolve("com/acme")).resolve("Cache.java"), CACHE);
        return folder;
    }

    /** The reports of a trace, with its summary last. */
    public static List<Report> analyse(String trace, Settings settings, Consumer<Detector> events) {
        List<Report> reports = new ArrayList<>();
        Detector detector =
                new Detector(settings, race -> reports.add(new Report.Found(trace, settings.algorithm(), race)));
        events.accept(detector);
        reports.add(new Report.Finished(trace, settings.algorithm(), settings.window(), detector.summary(), null));
        return reports;
    }

    public static List<Report> noRace(String trace) {
        return analyse(trace, Settings.DEFAULT, detector -> detector.accept("T1", Op.WRITE, "x", "1"));
    }

    /** One race that the run's lock order hid. */
    public static List<Report> hiddenRace(String trace) {
        return analyse(trace, Settings.DEFAULT, detector -> {
            String lock = "com.acme.Cache@17";
            detector.accept("main#1", Op.FORK, "worker-1#23", "Server.start(Server.java:31)");
            detector.accept("main#1", Op.FORK, "metrics#24", "Metrics.start(Metrics.java:18)");
            detector.accept(
                    "worker-1#23",
                    Op.WRITE,
                    "com.acme.Cache.hits@17",
                    "Cache.get(Cache.java:8)\nServer.handle(Server.java:52)");
            detector.accept("worker-1#23", Op.ACQUIRE, lock, "Cache.get(Cache.java:9)");
            detector.accept("worker-1#23", Op.RELEASE, lock, "Cache.get(Cache.java:11)");
            detector.accept("metrics#24", Op.ACQUIRE, lock, "Cache.report(Cache.java:16)");
            detector.accept(
                    "metrics#24",
                    Op.READ,
                    "com.acme.Cache.hits@17",
                    "Cache.report(Cache.java:18)\nMetrics.poll(Metrics.java:27)");
        });
    }

    /** Distinct races, on the variables {@code v0} and up. */
    public static List<Report> races(String trace, int count) {
        return analyse(trace, Settings.DEFAULT, detector -> {
            for (int i = 0; i < count; i++) {
                detector.accept("T1", Op.WRITE, "v" + i, String.valueOf(2 * i));
                detector.accept("T2", Op.WRITE, "v" + i, String.valueOf(2 * i + 1));
            }
        });
    }

    /** One pair of sites that races on {@code times} variables. */
    public static List<Report> repeatedRace(String trace, Settings settings, int times) {
        return analyse(trace, settings, detector -> {
            for (int i = 0; i < times; i++) {
                detector.accept("T1", Op.WRITE, "x" + i, "12");
                detector.accept("T2", Op.READ, "x" + i, "40");
            }
        });
    }

    /** The progress record that a trace would have had just before its summary. */
    public static Report.Progress progress(List<Report> reports) {
        Report.Finished end = (Report.Finished) reports.get(reports.size() - 1);
        return new Report.Progress(end.trace(), end.detector(), end.window(), end.totals());
    }

    /** Reports with {@link #HOSTILE} in every place that holds a user's text. */
    public static List<Report> hostile() {
        String name = HOSTILE;
        Settings settings = Settings.DEFAULT.withSuppressions(new Suppressions(List.of("unused" + name), Set.of()));
        List<Report> reports = analyse(name, settings, detector -> {
            detector.accept(name + 1, Op.ORIGIN, "", name);
            detector.accept(name + 1, Op.WRITE, name, name + "\n" + name);
            detector.accept(name + 1, Op.ACQUIRE, name, name);
            detector.accept(name + 1, Op.RELEASE, name, name);
            detector.accept(name + 2, Op.ACQUIRE, name, name);
            detector.accept(name + 2, Op.WRITE, name, "A.f(<b> \u001b\"%.java:1)");
            detector.accept(name + 1, Op.ACQUIRE, name, name);
        });
        Report.Finished end = (Report.Finished) reports.remove(reports.size() - 1);
        reports.add(new Report.Gap(name, 7, 9, name));
        reports.add(new Report.Rejected(name, 0, 1, name));
        reports.add(new Report.Finished(name, end.detector(), end.window(), end.totals(), name, false));
        return reports;
    }

    /** Writes the reports and closes the writer. */
    public static void write(ReportWriter writer, List<Report> reports) throws IOException {
        try (writer) {
            for (Report report : reports) {
                writer.write(report);
            }
        }
    }
}
