package dev.shortrace.benchmarks.service;

import static dev.shortrace.benchmarks.MarkdownTable.number;

import dev.shortrace.benchmarks.MarkdownTable;
import dev.shortrace.benchmarks.agent.Slowdown;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Prints what each mode of the agent adds to the shop's start-up, and how much it slows the shop's plain endpoint. */
final class CostTable {
    enum Mode {
        OWN_SYNC("`sync=own`", "sync=own"),
        OWN_PACKAGE("`include` of the shop's package", "include=" + Shop.PACKAGE),
        DEFAULT("The default", "lossless=true"),
        UNSAMPLED("`sample=none`", "sample=none"),
        BURSTS("`burst=1%`", "lossless=false,burst=1%");

        private final String title;
        private final String options;

        Mode(String title, String options) {
            this.title = title;
            this.options = options;
        }
    }

    private static final List<String> HEAP = List.of("-Xms1g", "-Xmx1g");

    private final Shop shop;
    private final List<Mode> modes;

    /** The JVM's options without the agent, and then those for each mode. */
    private final List<List<String>> variants = new ArrayList<>(List.of(HEAP));

    CostTable(Shop shop, List<Mode> modes) {
        this.shop = shop;
        this.modes = modes;
        for (Mode mode : modes) {
            // Traces are encoded and written, but not kept.
            variants.add(jvmOptions(mode, Redirect.DISCARD.file().toPath()));
        }
    }

    /** Records the shop's start, and then some seconds of the same load, with the agent's defaults. */
    static void record(Shop shop, Path file, int seconds) throws IOException, InterruptedException {
        try (ShopProcess process = new CostTable(shop, List.of()).launch(jvmOptions(Mode.DEFAULT, file))) {
            process.awaitStart();
            LoadedShop loaded = new LoadedShop(process);
            loaded.work(Duration.ofSeconds(seconds));
            loaded.finish();
            process.stop();
        }
    }

    private static List<String> jvmOptions(Mode mode, Path file) {
        Path agent = Path.of(System.getProperty("shortrace.home"), "shortrace-agent.jar");
        String flag = "-javaagent:" + agent + "=file=" + file + "," + mode.options;
        return Stream.concat(HEAP.stream(), Stream.of(flag)).toList();
    }

    void print(int starts, int warmUp, int seconds) throws IOException, InterruptedException {
        List<Double> startUp = medianStarts(starts);
        Slowdown slowdown = slowdown(warmUp, seconds);
        MarkdownTable table = new MarkdownTable(
                "Cost with " + shop.describe() + ". Without the agent, the shop answers "
                        + number(slowdown.total(0).perSecond(), 0) + " requests a second and starts in "
                        + number(startUp.get(0), 1) + " s",
                "Mode",
                "Slowdown by throughput",
                "By processor time",
                "Extra start-up");
        for (int i = 1; i < variants.size(); i++) {
            table.row(
                    modes.get(i - 1).title,
                    slowdown.byThroughput(i, 2),
                    slowdown.byProcessor(i, 2),
                    number(startUp.get(i) - startUp.get(0), 1) + " s");
        }
    }

    /** The variants take turns to start, each with the machine to itself. */
    private List<Double> medianStarts(int starts) throws IOException, InterruptedException {
        List<List<Double>> times = new ArrayList<>();
        variants.forEach(variant -> times.add(new ArrayList<>()));
        for (int round = 0; round < starts; round++) {
            for (int i = 0; i < variants.size(); i++) {
                try (ShopProcess process = launch(variants.get(i))) {
                    times.get(i).add(process.awaitStart().toMillis() / 1e3);
                    process.stop();
                }
            }
        }
        times.forEach(Collections::sort);
        return times.stream().map(sorted -> sorted.get(starts / 2)).toList();
    }

    private Slowdown slowdown(int warmUp, int seconds) throws IOException, InterruptedException {
        List<ShopProcess> processes = new ArrayList<>();
        try {
            List<LoadedShop> shops = new ArrayList<>();
            for (List<String> variant : variants) {
                ShopProcess process = launch(variant);
                processes.add(process);
                process.awaitStart();
                LoadedShop loaded = new LoadedShop(process);
                shops.add(loaded);
                loaded.work(Duration.ofSeconds(warmUp));
            }
            Slowdown slowdown = new Slowdown(shops, seconds);
            for (LoadedShop loaded : shops) {
                loaded.finish();
            }
            return slowdown;
        } finally {
            processes.forEach(ShopProcess::close);
        }
    }

    private ShopProcess launch(List<String> jvmOptions) throws IOException {
        return new ShopProcess(shop, List.of(), jvmOptions, Redirect.DISCARD, Redirect.INHERIT);
    }
}
