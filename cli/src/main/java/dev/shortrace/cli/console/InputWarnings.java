package dev.shortrace.cli.console;

import dev.shortrace.analysis.PlainText;
import java.util.function.Consumer;

/** Prints the notes of a trace's reader. Any thread may call it. */
public record InputWarnings(String trace) implements Consumer<String> {
    @Override
    public void accept(String note) {
        System.err.println("shortrace: warning: " + PlainText.of(trace + ": " + note));
    }
}
