package dev.shortrace.events;

import dev.shortrace.detectors.Op;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An event's action is one int: the {@link Op#code() code} of its operation, or {@link #NOTE}, together with its marks.
 * An example is {@code Op.WRITE.code() | Actions.OWN}, which text spells {@code w+own}.
 *
 * <pre>
 * bit | 0 to 4    | 5          | 6       | 7   | 8         | 9            | 10       | 11     |
 *     | operation | incidental | assumed | own | init, try | lazy, shared | observed | unused |
 * </pre>
 *
 * A marked trace is two traces in one. The <i>full trace</i> gives races and deadlocks, and the <i>own trace</i> gives
 * suspects. An event is in both unless a mark says otherwise.
 */
public final class Actions {
    /** Every action fits in this many bits. */
    public static final int BITS = 12;

    /** The operation that gives the summary a note. Its operand is the key, and its site is the value. */
    public static final int NOTE = 16;

    /** The event is only in the full trace. */
    public static final int INCIDENTAL = 1 << 5;

    /** The event is only in the own trace. */
    public static final int ASSUMED = 1 << 6;

    /** The application's own code made the event. */
    public static final int OWN = 1 << 7;

    /** The access initialises an object, and so is never one side of a suspect. */
    public static final int INIT = 1 << 8;

    /** The acquire would have given up rather than wait. */
    public static final int TRY = 1 << 8;

    /** The write caches an immutable value lazily. */
    public static final int LAZY = 1 << 9;

    /** The lock is a read lock. */
    public static final int SHARED = 1 << 9;

    /** The event belongs to a race or a deadlock that the producer saw happen, and is in neither trace. */
    public static final int OBSERVED = 1 << 10;

    /** What {@link #parse} returns for a word that spells no action. */
    public static final int UNKNOWN = -1;

    private static final int CODE_MASK = INCIDENTAL - 1;
    private static final String NOTE_MNEMONIC = "note";
    private static final int READ = 1 << Op.READ.code();
    private static final int WRITE = 1 << Op.WRITE.code();
    private static final int ACQUIRE = 1 << Op.ACQUIRE.code();
    private static final int RELEASE = 1 << Op.RELEASE.code();
    private static final int REQUEST = 1 << Op.REQUEST.code();
    private static final int ANY = -1;

    /** A mark, with a bit for the code of each operation that may have it. */
    private record Mark(String word, int bit, int codes) {
        boolean fits(int action) {
            return (codes >>> code(action) & 1) != 0;
        }
    }

    private static final Mark[] MARKS = {
        new Mark("incidental", INCIDENTAL, ANY),
        new Mark("assumed", ASSUMED, ANY),
        new Mark("observed", OBSERVED, READ | WRITE | ACQUIRE | REQUEST | 1 << Op.END.code()),
        new Mark("own", OWN, ANY),
        new Mark("init", INIT, READ | WRITE),
        new Mark("lazy", LAZY, WRITE),
        new Mark("try", TRY, ACQUIRE),
        new Mark("shared", SHARED, ACQUIRE | RELEASE | REQUEST)
    };

    private Actions() {}

    /** The code of the operation, without the marks. */
    public static int code(int action) {
        return action & CODE_MASK;
    }

    public static int marks(int action) {
        return action & ~CODE_MASK;
    }

    /** The operation. A note counts as {@link Op#DUMMY}, because it orders nothing. */
    public static Op op(int action) {
        return code(action) == NOTE ? Op.DUMMY : Op.ofCode(code(action));
    }

    /** Whether the action is an {@link Op} with no mark, which is all that the first release knew. */
    public static boolean isPlain(int action) {
        return action < NOTE;
    }

    /** Why no event may have this action, or null if one may. */
    public static @Nullable String fault(int action) {
        if (code(action) > NOTE) {
            return "unknown operation code " + code(action);
        }
        int allowed = 0;
        for (Mark mark : MARKS) {
            allowed |= mark.fits(action) ? mark.bit : 0;
        }
        if ((marks(action) & ~allowed) != 0) {
            return "'" + mnemonic(action) + "' has a mark that it cannot have";
        }
        if ((action & INCIDENTAL) != 0 && (action & ASSUMED) != 0) {
            return "an event cannot be both incidental and assumed";
        }
        boolean shared = (action & SHARED) != 0 && op(action) != Op.WRITE;
        return shared && (action & (ASSUMED | OBSERVED)) == 0 ? "the mark 'shared' needs the mark 'assumed'" : null;
    }

    /** The action as text writes it, such as {@code acq+own+try}. */
    public static String spell(int action) {
        StringBuilder word = new StringBuilder(mnemonic(action));
        for (Mark mark : MARKS) {
            if ((action & mark.bit) != 0 && mark.fits(action)) {
                word.append('+').append(mark.word);
            }
        }
        return word.toString();
    }

    /** The action that a word spells in any case, or {@link #UNKNOWN}. It may still have a {@link #fault}. */
    public static int parse(String word) {
        String[] parts = word.toLowerCase(Locale.ROOT).split("\\+", -1);
        int action = NOTE;
        while (action >= 0 && !mnemonic(action).equals(parts[0])) {
            action--;
        }
        for (int i = 1; i < parts.length && action != UNKNOWN; i++) {
            action = withMark(action, parts[i]);
        }
        return action;
    }

    private static int withMark(int action, String word) {
        for (Mark mark : MARKS) {
            if (mark.word.equals(word) && mark.fits(action)) {
                return action | mark.bit;
            }
        }
        return UNKNOWN;
    }

    private static String mnemonic(int action) {
        return code(action) == NOTE ? NOTE_MNEMONIC : op(action).mnemonic();
    }
}
