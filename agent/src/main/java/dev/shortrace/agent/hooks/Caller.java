package dev.shortrace.agent.hooks;

import org.jspecify.annotations.Nullable;

/**
 * A call stack, as its innermost call and the stack of the method that made that call. Equal stacks are nearly always
 * one object, which is stored once and which the recorder has met before. The table that finds it has a fixed size, and
 * a stack that has lost its place there is only made again.
 */
public final class Caller {
    private static final int TABLE_BITS = 15;
    private static final @Nullable Caller[] TABLE = new Caller[1 << TABLE_BITS];

    public final int site;
    public final @Nullable Caller outer;

    /** The recorder's own: hashes of as many calls as it writes for own code and for libraries, or 0. */
    public long ownHash;

    public long libraryHash;

    private final int hash;

    private Caller(int site, @Nullable Caller outer, int hash) {
        this.site = site;
        this.outer = outer;
        this.hash = hash;
    }

    /** Any thread. The fields that it compares are final, so the table needs no lock. */
    @SuppressWarnings("ReferenceEquality") // An equal stack that is another object only costs a second one.
    public static Caller of(int site, @Nullable Caller outer) {
        int hash = (Integer.rotateLeft(outer == null ? 0 : outer.hash, 13) + site) * 0x9E3779B1;
        int slot = hash >>> (Integer.SIZE - TABLE_BITS);
        Caller known = TABLE[slot];
        if (known == null || known.site != site || known.outer != outer) {
            known = new Caller(site, outer, hash);
            TABLE[slot] = known;
        }
        return known;
    }
}
