package dev.shortrace.analysis.description;

import dev.shortrace.analysis.Report;
import dev.shortrace.analysis.grouping.Bug;
import java.util.List;

/**
 * What a report says about one bug. The text report, SARIF and the page all draw from this, and none of them has a case
 * for each kind of finding. The names in it are not yet escaped.
 *
 * @param main the finding that is described in full
 * @param heading the words before the subject, such as "Data race on"
 * @param tags short remarks on the whole bug, such as "confirmed" and "probably benign"
 * @param threads what each thread does
 * @param others the bug's other pairs of sites, one line for each
 * @param paragraphs why it is reported, and what usually fixes it
 * @param schedule the steps that make it happen; empty if the finding has none
 * @param provenance how and where it was found
 */
public record Description(
        Report.Found main,
        Rule rule,
        String heading,
        String subject,
        List<String> tags,
        List<ThreadPart> threads,
        List<String> others,
        List<Paragraph> paragraphs,
        Schedule schedule,
        String provenance) {

    public static Description of(Bug bug) {
        return bug.main().finding().accept(new Describer(bug));
    }

    /** As in "Data race on com.acme.Cache.hits [confirmed]". */
    public String title() {
        return heading + " " + subject + (tags.isEmpty() ? "" : " [" + String.join(", ", tags) + "]");
    }

    /** The title and each thread's place, for where there is room for one line only. */
    public String oneLine() {
        return title() + ": "
                + Words.shortList(threads.stream().map(ThreadPart::brief).toList());
    }

    /**
     * One thread's part in the bug.
     *
     * @param action "read", "write" or "attempt"
     * @param title the action, the thread and the event
     * @param brief the action and its place
     * @param wants the lock that the thread tries to take; empty for an access
     * @param stack the place, followed by its callers
     * @param origin where the thread was started; empty if that is not known
     * @param test the test that was running; empty if none was
     */
    public record ThreadPart(
            long index,
            String thread,
            String action,
            String title,
            String brief,
            String wants,
            List<Frame> stack,
            List<HeldLock> locks,
            List<Frame> origin,
            String test) {}

    /** A frame of a stack. A folded one is a library's, and is shown only on request. */
    public record Frame(String text, boolean folded) {}

    /**
     * A lock that a thread holds. A folded one is a framework's, and is shown only on request.
     *
     * @param acquired where it was acquired; empty if that is not known
     */
    public record HeldLock(String name, List<Frame> acquired, boolean folded) {}

    /** Some sentences under a heading. */
    public record Paragraph(String heading, String text) {}

    /**
     * The steps after which the threads meet.
     *
     * @param brief the steps that explain the bug to a reader who did not ask for them; often none
     */
    public record Schedule(String heading, List<String> steps, List<String> brief) {
        static final Schedule NONE = new Schedule("", List.of(), List.of());
    }
}
