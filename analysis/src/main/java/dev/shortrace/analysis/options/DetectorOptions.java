package dev.shortrace.analysis.options;

import dev.shortrace.detectors.Algorithm;
import dev.shortrace.detectors.Settings;
import dev.shortrace.detectors.Suppressions;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that choose and bound a detector. They load nothing of Flink, so every command can use them. */
public final class DetectorOptions {
    @Option(
            names = "--detector",
            paramLabel = "NAME",
            converter = Algorithms.class,
            completionCandidates = Algorithms.class,
            description = "One of hb, shb, syncp. Default: syncp.")
    private Algorithm algorithm = Settings.DEFAULT.algorithm();

    @Option(
            names = "--window",
            paramLabel = "EVENTS",
            converter = Quantities.Window.class,
            description = "The longest span of a race, as 3000, 30K or 1M; or all. Default: 1M.")
    private long window = Settings.DEFAULT.window();

    @Option(
            names = "--max-state",
            paramLabel = "BYTES",
            converter = Quantities.Memory.class,
            description = "Memory for one trace's detector. Default: 256M; with --window all, what the heap allows.")
    private @Nullable Long maxState;

    @Option(names = "--every-event", description = "Report each racy event, not only the first of each pair of sites.")
    private boolean everyEvent;

    @Option(names = "--strict", description = "Refuse a trace that needs a repair.")
    private boolean strict;

    /** The most that a detector may take of this JVM's heap. The rest lets its arrays be copied as they grow. */
    public static long heapAllowance() {
        return Runtime.getRuntime().maxMemory() / 5 * 2;
    }

    /** The settings as given. Only a limit that was not given is fitted to this JVM's heap. */
    public Settings settings() {
        Settings given = forAnyHeap();
        return maxState != null ? given : given.withMaxState(Math.min(heapAllowance(), given.maxState()));
    }

    /** The settings for a detector in another JVM, which has to fit the limit to its own heap. */
    public Settings forAnyHeap() {
        long usual = window == Settings.ALL ? Long.MAX_VALUE : Settings.DEFAULT.maxState();
        return new Settings(
                algorithm, window, maxState != null ? maxState : usual, everyEvent, strict, Suppressions.NONE);
    }

    static final class Algorithms implements ITypeConverter<Algorithm>, Iterable<String> {
        @Override
        public Algorithm convert(String id) {
            try {
                return Algorithm.ofId(id);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        }

        @Override
        public Iterator<String> iterator() {
            return Arrays.stream(Algorithm.values()).map(Algorithm::id).iterator();
        }
    }
}
