package dev.shortrace.cli.output;

import dev.shortrace.analysis.description.Description;
import dev.shortrace.analysis.description.Description.Frame;
import dev.shortrace.analysis.description.Description.HeldLock;
import dev.shortrace.analysis.description.Description.ThreadPart;
import dev.shortrace.analysis.description.Words;
import java.util.List;

/** Lays a {@link Description} out as text. Frames are spelled as in a stack trace, so that an IDE makes them links. */
public final class TextBlock {
    private final Lines lines;
    private final SourcePath sources;
    private final TextStyle style;

    TextBlock(Lines lines, SourcePath sources, TextStyle style) {
        this.lines = lines;
        this.sources = sources;
        this.style = style;
    }

    /** The lines of one block. */
    public static List<String> of(Description bug, SourcePath sources, TextStyle style) {
        Lines lines = new Lines();
        new TextBlock(lines, sources, style).write(bug);
        return lines.toList();
    }

    void write(Description bug) {
        lines.add("", bug.title());
        bug.threads().forEach(thread -> thread(bug, thread));
        if (!bug.others().isEmpty()) {
            lines.add("  ", "Also between:");
            bug.others().forEach(other -> lines.add("    ", other));
        }
        for (Description.Paragraph paragraph : bug.paragraphs()) {
            lines.add("  ", paragraph.heading() + ":");
            lines.wrap("    ", paragraph.text());
        }
        List<String> steps =
                style.verbose() ? bug.schedule().steps() : bug.schedule().brief();
        if (!steps.isEmpty()) {
            lines.add("  ", bug.schedule().heading() + ":");
            for (int i = 0; i < steps.size(); i++) {
                lines.wrap("    " + (i + 1) + ". ", steps.get(i));
            }
        }
        lines.add("  ", bug.provenance());
    }

    private void thread(Description bug, ThreadPart thread) {
        lines.add("  ", thread.title());
        String place = thread.stack().get(0).text();
        lines.add("    at ", place);
        SourcePath.Excerpt source = sources.excerpt(place, bug.subject(), 0);
        if (source != null) {
            lines.add("       | ", source.lines().get(0).strip());
        }
        callers("    ", thread.stack());
        int folded = 0;
        for (HeldLock lock : thread.locks()) {
            if (lock.folded() && !style.libraries()) {
                folded++;
            } else {
                lines.add(
                        "    holding ",
                        lock.name()
                                + (lock.acquired().isEmpty()
                                        ? ""
                                        : ", acquired at "
                                                + lock.acquired().get(0).text()));
                callers("      ", lock.acquired());
            }
        }
        if (folded > 0) {
            lines.add("    holding ", Words.foldedLocks(folded));
        }
        if (!thread.origin().isEmpty()) {
            lines.add("    thread started at ", thread.origin().get(0).text());
            if (style.libraries() || !thread.origin().stream().skip(1).allMatch(Frame::folded)) {
                callers("      ", thread.origin());
            }
        }
        if (!thread.test().isEmpty()) {
            lines.add("    during the test ", thread.test());
        }
    }

    /** Writes all but the first frame of a stack. */
    private void callers(String indent, List<Frame> stack) {
        int folded = 0;
        for (int i = 1; i < stack.size(); i++) {
            if (!stack.get(i).folded() || style.libraries()) {
                lines.add(indent + "at ", stack.get(i).text());
                continue;
            }
            folded++;
            if (i + 1 == stack.size() || !stack.get(i + 1).folded()) {
                lines.add(indent + "... ", Words.foldedFrames(folded));
                folded = 0;
            }
        }
    }
}
