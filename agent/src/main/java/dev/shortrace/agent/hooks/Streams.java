package dev.shortrace.agent.hooks;

import dev.shortrace.agent.jdk.DontInline;
import dev.shortrace.agent.jdk.ForceInline;
import org.jspecify.annotations.Nullable;

/** The hook for streams. A stream reads its source at its terminal operation, and not when it is made. */
public final class Streams {
    private static final String PIPELINE = "java.util.stream.AbstractPipeline";
    private static final JdkField SOURCE_STAGE = new JdkField(PIPELINE, "sourceStage");
    private static final JdkField SOURCE = new JdkField(PIPELINE, "sourceSpliterator");
    private static final JdkField FLAGS = new JdkField(PIPELINE, "combinedFlags");

    /** The flag of a pipeline with a step such as {@code limit}, as {@code StreamOpFlag} has it. */
    private static final int SHORT_CIRCUIT = 1 << 24;

    private static final ArraySource[] ARRAYS = {
        new ArraySource(""), new ArraySource("Int"), new ArraySource("Long"), new ArraySource("Double")
    };

    /** The fields of one of the JDK's spliterators of arrays. */
    private static final class ArraySource {
        final JdkField array;
        final JdkField index;
        final JdkField fence;

        ArraySource(String elements) {
            String type = "java.util.Spliterators$".concat(elements).concat("ArraySpliterator");
            array = new JdkField(type, "array");
            index = new JdkField(type, "index");
            fence = new JdkField(type, "fence");
        }
    }

    private Streams() {}

    /** Before a terminal operation. Pass whether that operation looks at every element which reaches it. */
    @Hook
    @ForceInline
    public static void consume(@Nullable Object stream, boolean wholly, int site) {
        if (Ring.on) {
            readSource(stream, wholly, site);
        }
    }

    @DontInline
    private static void readSource(@Nullable Object stream, boolean wholly, int site) {
        Object source = SOURCE.reference(SOURCE_STAGE.reference(stream));
        boolean all = wholly && (FLAGS.intValue(stream) & SHORT_CIRCUIT) == 0;
        for (ArraySource type : ARRAYS) {
            Object array = type.array.reference(source);
            if (array != null) {
                int from = type.index.intValue(source);
                Events.range(Kind.READ_RANGE, array, from, all ? type.fence.intValue(source) - from : 0, site);
                return;
            }
        }
        Calls.look(source, all ? CallStep.LOOK : CallStep.LOOK_AT_SOME, site);
    }
}
