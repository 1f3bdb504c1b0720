package dev.shortrace.detectors;

/** What an event does. The kinds from {@link #ORIGIN} on are counted and order nothing. */
public enum Op {
    READ(0, "r"),
    WRITE(1, "w"),
    ACQUIRE(2, "acq"),
    RELEASE(3, "rel"),
    FORK(4, "fork"),
    JOIN(5, "join"),
    /** Comes after every earlier {@link #VOLATILE_WRITE} of the same signal, and never races. */
    VOLATILE_READ(6, "vr"),
    VOLATILE_WRITE(7, "vw"),
    /** Says that the event's thread was started at the event's site, for when the fork is not in the trace. */
    ORIGIN(8, "origin"),
    REQUEST(9, "req"),
    WAIT(10, "wait"),
    NOTIFY(11, "notify"),
    BRANCH(12, "branch"),
    DUMMY(13, "dummy"),
    BEGIN(14, "begin"),
    END(15, "end");

    private static final Op[] BY_CODE = values();

    private final int code;
    private final String mnemonic;

    Op(int code, String mnemonic) {
        this.code = code;
        this.mnemonic = mnemonic;
    }

    /** The operation with the given {@link #code()}. */
    public static Op ofCode(int code) {
        if (code < 0 || code >= BY_CODE.length) {
            throw new IllegalArgumentException("unknown operation code " + code);
        }
        return BY_CODE[code];
    }

    /** The number that stands for this operation in binary formats. */
    public int code() {
        return code;
    }

    /** The spelling in STD traces and in reports. */
    public String mnemonic() {
        return mnemonic;
    }
}
