package dev.shortrace.agent.hooks;

/**
 * What an event of {@link Kind#CALL} says about its target, and the layout of the event's argument.
 *
 * <pre>
 * | step (4 bits) | part (60) |
 * </pre>
 *
 * The <em>part</em> tells which value of a collection the call is about: none, an index, a key's fingerprint, or the key
 * in the thread's previous event.
 */
public enum CallStep {
    /** The target is the receiver of a call that is about to be made. */
    BEFORE,
    /** The JDK is about to read the target, or some of it. Other hooks tell whether the call runs unseen code. */
    LOOK,
    /** As {@link #LOOK}, but the JDK may stop before it has come to any given value. */
    LOOK_AT_SOME,
    /** As {@link #LOOK}, at a {@code ServiceLoader} that is about to load a provider, and so to change. */
    FIRST_LOOK,
    /** The call has returned, and has changed the collection's structure. */
    CHANGED,
    /** The call has returned, and the structure is as it was. It has read the part, if there is one. */
    UNCHANGED,
    /** The call has returned, the structure is as it was, and the part has a new value. */
    REPLACED;

    public static final long NO_PART = 0;

    /** The key is the target of the {@link Kind#KEY} before this event. */
    public static final long PREVIOUS_KEY = 1;

    private static final int PART_BITS = 60;
    private static final long FIRST_INDEX = 2;
    private static final long FINGERPRINT = 1L << (PART_BITS - 1);
    private static final CallStep[] STEPS = values();

    public static CallStep of(long argument) {
        return STEPS[(int) (argument >>> PART_BITS)];
    }

    public static long part(long argument) {
        return argument & ((1L << PART_BITS) - 1);
    }

    /** The index that the part stands for, or a negative number if it stands for none. */
    public static int index(long part) {
        return part < FINGERPRINT ? (int) (part - FIRST_INDEX) : -1;
    }

    public boolean isBeforeCall() {
        return this == BEFORE || isLook();
    }

    public boolean isLook() {
        return this == LOOK || this == LOOK_AT_SOME || this == FIRST_LOOK;
    }

    static long ofIndex(int index) {
        return index < 0 ? NO_PART : FIRST_INDEX + index;
    }

    static long ofFingerprint(long hash) {
        return FINGERPRINT | hash >>> (Long.SIZE - PART_BITS);
    }

    @SuppressWarnings("EnumOrdinal") // The number never leaves the ring.
    long with(long part) {
        return (long) ordinal() << PART_BITS | part;
    }
}
