package dev.shortrace.analysis.description;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.TraceAnalysis;
import dev.shortrace.analysis.grouping.Bug;
import dev.shortrace.analysis.grouping.Bugs;
import dev.shortrace.detectors.Settings;
import dev.shortrace.events.Actions;
import dev.shortrace.events.EventBatch;
import java.util.ArrayList;
import java.util.List;

/** A trace with the agent's names, put together event by event and analysed by the real detector. */
final class Recording {
    private final EventBatch batch = new EventBatch();

    /** The site of a method such as {@code com.acme.Cart.add}, followed by further lines such as callers. */
    static String site(String method, int line, String... more) {
        int type = method.lastIndexOf('.', method.lastIndexOf('.') - 1);
        List<String> lines =
                new ArrayList<>(List.of(frame(method, line).substring(type + 1), "@in " + method.substring(0, type)));
        lines.addAll(List.of(more));
        return String.join("\n", lines);
    }

    static String frame(String method, int line) {
        String[] parts = method.split("\\.");
        return method + "(" + parts[parts.length - 2] + ".java:" + line + ")";
    }

    /** Adds an event whose operation is spelled as in STD, such as {@code w+own}. */
    Recording add(String thread, String action, String operand, String site) {
        batch.add(thread, Actions.parse(action), operand, site);
        return this;
    }

    Recording note(String key, String value) {
        batch.add("", Actions.NOTE, key, value);
        return this;
    }

    List<Bug> bugs() {
        Bugs bugs = new Bugs();
        TraceAnalysis analysis = new TraceAnalysis("shop/1", Settings.DEFAULT);
        analysis.accept(batch, report -> bugs.add((Report.Found) report, ""));
        bugs.ownCode().add(analysis.progress().totals());
        return bugs.ranked();
    }

    /** The description of the only bug. */
    Description description() {
        assertThat(bugs()).hasSize(1);
        return Description.of(bugs().get(0));
    }

    Verdict verdict() {
        return verdict(null);
    }

    Verdict verdict(String error) {
        TraceAnalysis analysis = new TraceAnalysis("shop/1", Settings.DEFAULT);
        analysis.accept(batch, report -> {});
        return Verdict.of(analysis.finish(error));
    }
}
