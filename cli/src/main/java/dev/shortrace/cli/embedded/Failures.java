package dev.shortrace.cli.embedded;

import dev.shortrace.analysis.PlainText;
import org.apache.flink.util.SerializedThrowable;

/** Puts a failure of Flink or Kafka into one line. */
final class Failures {
    private static final int DEEPEST = 50;

    private Failures() {}

    static String describe(Throwable failure) {
        Throwable root = failure;
        for (int depth = 0; root.getCause() != null && depth < DEEPEST; depth++) {
            root = root.getCause();
        }
        // Flink's stand-in for an exception has the original's class in its message.
        String text = root instanceof SerializedThrowable ? String.valueOf(root.getMessage()) : root.toString();
        String advice = text.contains("OutOfMemoryError")
                ? ". Lower --max-state, or give Java more with JAVA_OPTS=-Xmx..."
                : "";
        return PlainText.of(text.replaceFirst("^java\\.(io\\.IO|lang\\.IllegalArgument)Exception: ", "")) + advice;
    }
}
