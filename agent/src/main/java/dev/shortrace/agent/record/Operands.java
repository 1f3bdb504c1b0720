package dev.shortrace.agent.record;

import dev.shortrace.detectors.internal.Names;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Names the operands of one batch, each once.
 *
 * <pre>
 * com.acme.Cache.hits@17   a field of object 17       com.acme.Cache.count   a static field
 * int[]@17[3]              an element                 java.util.HashMap@17   a whole object, or a lock
 * com.acme.Cache.class     a class as a lock          ~17.24                 a signal, which no report shows
 * </pre>
 */
final class Operands {
    private static final int FIELD = 0;
    private static final int ELEMENT = 1;
    private static final int OBJECT = 2;
    private static final int SIGNAL = 3;
    private static final byte[] CLASS = ".class".getBytes(StandardCharsets.UTF_8);

    /** Twice the events of a batch. */
    private static final int SLOT_BITS = 14;

    private static final int NUMBER_BITS = 16;

    /** Open addressing, two words a slot: the object, the sort of operand and the name's number; then the key. */
    private final long[] slots = new long[2 << SLOT_BITS];

    private final SiteTexts texts;
    private byte[] text = new byte[256];
    private int length;
    private Names names = new Names();

    Operands(SiteTexts texts) {
        this.texts = texts;
    }

    void beginBatch(Names batchNames) {
        names = batchNames;
        Arrays.fill(slots, 0);
    }

    int field(Shadow shadow, int field) {
        int at = find(shadow, FIELD, field);
        if (slots[at] == 0) {
            append(texts.of(field));
            appendIdentity(shadow);
            store(at, shadow, FIELD, field);
        }
        return number(at);
    }

    int element(Shadow shadow, int index) {
        int at = find(shadow, ELEMENT, index);
        if (slots[at] == 0) {
            append(shadow.type.label);
            appendIdentity(shadow);
            append('[', index);
            text[length++] = ']';
            store(at, shadow, ELEMENT, index);
        }
        return number(at);
    }

    int object(Shadow shadow) {
        int at = find(shadow, OBJECT, 0);
        if (slots[at] == 0) {
            append(shadow.type.label);
            if (shadow.isClass) {
                append(CLASS);
            }
            appendIdentity(shadow);
            store(at, shadow, OBJECT, 0);
        }
        return number(at);
    }

    int signal(Shadow shadow, long key) {
        int at = find(shadow, SIGNAL, key);
        if (slots[at] == 0) {
            append('~', shadow.id);
            append(key < 0 ? '-' : '.', key < 0 ? ~key : key);
            store(at, shadow, SIGNAL, key);
        }
        return number(at);
    }

    private int find(Shadow shadow, int sort, long key) {
        long owner = shadow.id << 2 | sort;
        int at = (int) (((owner * 0x632BE5ABL + key) * 0x9E3779B97F4A7C15L) >>> (64 - SLOT_BITS)) << 1;
        while (slots[at] != 0 && (slots[at] >>> NUMBER_BITS != owner || slots[at + 1] != key)) {
            at = (at + 2) & (slots.length - 1);
        }
        return at;
    }

    private void store(int at, Shadow shadow, int sort, long key) {
        slots[at] = (shadow.id << 2 | sort) << NUMBER_BITS | names.intern(text, 0, length);
        slots[at + 1] = key;
        length = 0;
    }

    private int number(int at) {
        return (int) slots[at] & ((1 << NUMBER_BITS) - 1);
    }

    private void appendIdentity(Shadow shadow) {
        if (!shadow.isClass) {
            append('@', shadow.id);
        } else if (shadow.type.copy != 0) {
            append('@', shadow.type.copy);
        }
    }

    private void append(byte[] bytes) {
        if (length + bytes.length + 64 > text.length) {
            text = Arrays.copyOf(text, 2 * (length + bytes.length + 64));
        }
        System.arraycopy(bytes, 0, text, length, bytes.length);
        length += bytes.length;
    }

    private void append(char separator, long number) {
        text[length++] = (byte) separator;
        int digits = 1;
        for (long bound = 10; number >= bound && digits < 19; bound *= 10) {
            digits++;
        }
        length += digits;
        long rest = number;
        for (int i = 1; i <= digits; i++, rest /= 10) {
            text[length - i] = (byte) ('0' + rest % 10);
        }
    }
}
