package dev.shortrace.agent.record;

import dev.shortrace.connectors.wire.BatchBuilder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Names the operands of one batch, each once.
 *
 * <pre>
 * com.acme.Cache.hits@17   a field of object 17       com.acme.Cache.count   a static field
 * int[]@17[3]              an element                 java.util.HashMap@17   a whole object, or a lock
 * com.acme.Cache.class     a class as a lock          ~17.24                 a signal, which no report shows
 * java.util.HashMap@17[key 7205…]   the value of a key
 * java.util.HashMap@17[values 1]    a summary of its values
 * </pre>
 */
final class Operands {
    private static final byte[] TILDE = "~".getBytes(StandardCharsets.UTF_8);
    private static final int NUMBER_MASK = BatchBuilder.MOST_NAMES - 1;

    /**
     * Open addressing. From the top, a slot has the key (32 bits), the object's number in the batch (16), the sort of
     * operand (2) and the name's number (14). The operands of one object lie together unless they collide.
     */
    private final long[] slots = new long[2 * BatchBuilder.MOST_NAMES];

    /** The whole key of each name, of which a slot has only half. */
    private final long[] keys = new long[BatchBuilder.MOST_NAMES];

    private final BatchBuilder batch;
    private final SiteTexts texts;

    /** Counts the objects of all batches, each once in each. Those of this batch have numbers above the first. */
    private long objects;

    private long first;

    /** What part of an object an operand is. */
    enum Sort {
        FIELD,
        ELEMENT,
        OBJECT,
        SIGNAL
    }

    Operands(BatchBuilder batch, SiteTexts texts) {
        this.batch = batch;
        this.texts = texts;
    }

    void beginBatch() {
        first = objects;
        Arrays.fill(slots, 0);
    }

    /** Only the low half of the key counts. Two keys that come to share a name only add order. */
    int signal(Shadow shadow, long key) {
        return of(shadow, Sort.SIGNAL, key << 32 >> 32);
    }

    /** The key is the number of a field, an index, a key of {@link Values}, or 0 for a whole object. */
    @SuppressWarnings("EnumOrdinal") // The number never leaves this table.
    int of(Shadow shadow, Sort sort, long key) {
        if (shadow.named <= first) {
            shadow.named = ++objects;
        }
        int object = (int) (shadow.named - first);
        long operand = key << 32 | (long) object << 16 | sort.ordinal() << 14;
        int at = (object * 41 + (int) key) & (slots.length - 1);
        for (long slot = slots[at]; slot != 0; slot = slots[at]) {
            if ((slot & ~NUMBER_MASK) == operand && keys[(int) slot & NUMBER_MASK] == key) {
                return (int) slot & NUMBER_MASK;
            }
            at = (at + ((int) ((operand * 0x9E3779B97F4A7C15L) >>> 40) | 1)) & (slots.length - 1);
        }
        int number = name(shadow, sort, key);
        slots[at] = operand | number;
        keys[number] = key;
        return number;
    }

    private int name(Shadow shadow, Sort sort, long key) {
        if (sort == Sort.SIGNAL) {
            batch.start(TILDE).append(shadow.id).append(key < 0 ? '-' : '.');
            return batch.append(key < 0 ? ~key : key).name();
        }
        batch.start(sort == Sort.FIELD ? texts.of((int) key) : shadow.type.label);
        if (!shadow.isClass) {
            batch.append('@').append(shadow.id);
        } else {
            if (sort == Sort.OBJECT) {
                append(".class");
            }
            if (shadow.type.copy != 0) {
                batch.append('@').append(shadow.type.copy);
            }
        }
        if (sort == Sort.ELEMENT) {
            append(key < 0 ? "[values " : key > Integer.MAX_VALUE ? "[key " : "[");
            batch.append(key < 0 ? Values.FIRST_SUMMARY - key + 1 : key).append(']');
        }
        return batch.name();
    }

    private void append(String ascii) {
        for (int i = 0; i < ascii.length(); i++) {
            batch.append(ascii.charAt(i));
        }
    }
}
