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
    private static final int FIELD = 0;
    private static final int ELEMENT = 1;
    private static final int OBJECT = 2;
    private static final int SIGNAL = 3;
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

    Operands(BatchBuilder batch, SiteTexts texts) {
        this.batch = batch;
        this.texts = texts;
    }

    void beginBatch() {
        first = objects;
        Arrays.fill(slots, 0);
    }

    int part(Shadow shadow, boolean element, int key) {
        return number(shadow, element ? ELEMENT : FIELD, key);
    }

    int value(Shadow shadow, long key) {
        return number(shadow, ELEMENT, key);
    }

    int object(Shadow shadow) {
        return number(shadow, OBJECT, 0);
    }

    /** Two keys that come to share a name only add order. */
    int signal(Shadow shadow, long key) {
        return number(shadow, SIGNAL, (int) key);
    }

    private int number(Shadow shadow, int sort, long key) {
        if (shadow.named <= first) {
            shadow.named = ++objects;
        }
        int object = (int) (shadow.named - first);
        long operand = key << 32 | (long) object << 16 | sort << 14;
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

    private int name(Shadow shadow, int sort, long key) {
        if (sort == SIGNAL) {
            batch.start(TILDE).append(shadow.id).append(key < 0 ? '-' : '.');
            return batch.append(key < 0 ? ~key : key).name();
        }
        batch.start(sort == FIELD ? texts.of((int) key) : shadow.type.label);
        if (!shadow.isClass) {
            batch.append('@').append(shadow.id);
        } else {
            if (sort == OBJECT) {
                append(".class");
            }
            if (shadow.type.copy != 0) {
                batch.append('@').append(shadow.type.copy);
            }
        }
        if (sort == ELEMENT) {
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
