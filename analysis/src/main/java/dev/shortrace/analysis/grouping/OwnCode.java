package dev.shortrace.analysis.grouping;

import dev.shortrace.detectors.Finding;
import dev.shortrace.detectors.Summary;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The packages and classes that the agent chose as the application's own, as the notes of traces give them. */
public final class OwnCode {
    private static final int MAX_NAMES = 1000;
    private static final int MAX_NAME_CHARS = 500;

    /** An access this close below own code is more likely a misuse of the library than a fault in it. */
    private static final int NEAR_CALLERS = 3;

    private final Set<String> names = new HashSet<>();

    /** Adds the own code of a trace. */
    public void add(Summary totals) {
        for (String name : totals.notes().getOrDefault("own", "").split(",", -1)) {
            if (!name.isBlank() && name.length() <= MAX_NAME_CHARS && names.size() < MAX_NAMES) {
                names.add(name.strip().replaceFirst("\\.?\\*+$", ""));
            }
        }
    }

    /** Whether the frame is known to be a library's. While no own code is known, no frame is. */
    public boolean isLibrary(String frame) {
        int bracket = frame.indexOf('(');
        String member = bracket < 0 ? "" : frame.substring(0, bracket);
        // Libraries do not live in the unnamed package.
        if (names.isEmpty() || member.indexOf('.') == member.lastIndexOf('.')) {
            return false;
        }
        for (int end = 0; end < member.length(); end++) {
            if ((member.charAt(end) == '.' || member.charAt(end) == '$') && names.contains(member.substring(0, end))) {
                return false;
            }
        }
        return true;
    }

    /** Whether the finding lies inside libraries, so that a change to own code is unlikely to be its fix. */
    public boolean isLibrary(Finding finding) {
        List<Side> sides = Side.of(finding);
        return Subject.isFromAgent(finding)
                && sides.stream().allMatch(side -> !side.own() && isLibrary(side.frame()))
                && !sides.stream().allMatch(this::isNearOwnCode);
    }

    private boolean isNearOwnCode(Side side) {
        return side.callers().stream().limit(NEAR_CALLERS).anyMatch(frame -> frame.contains("(") && !isLibrary(frame));
    }
}
