package dev.shortrace.agent.record;

import dev.shortrace.agent.hooks.CallStep;
import dev.shortrace.agent.hooks.Fingerprints;
import dev.shortrace.agent.instrument.DeclaredFields;
import dev.shortrace.agent.instrument.DeclaredFields.Field;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Gives each key of a map a number, without calling its {@code equals}. Two keys get the same number only if they are the
 * same object, equal strings or boxes, or records and the like with such fields. Other equal keys count as different,
 * which only loses races. The numbers are salted, so that a trace tells nothing about the keys.
 */
final class MapKeys {
    private static final int DEEPEST = 4;
    private static final int KEY_BITS = 56;

    private final DeclaredFields fields;
    private final Types types;
    private final Shadows shadows;
    private final long salt = new SplittableRandom().nextLong();

    MapKeys(DeclaredFields fields, Types types, Shadows shadows) {
        this.fields = fields;
        this.types = types;
        this.shadows = shadows;
    }

    /** The number of a key that the hooks have given a fingerprint. It is above every index. */
    long of(long fingerprint) {
        return Fingerprints.mix(salt, fingerprint) >>> (Long.SIZE - KEY_BITS) | 1L << KEY_BITS;
    }

    long of(@Nullable Object key, boolean byIdentity) {
        return of(byIdentity && key != null ? shadows.of(key).id : fingerprint(key, 0));
    }

    private long fingerprint(@Nullable Object key, int depth) {
        long simple = Fingerprints.of(key);
        if (key == null || simple != CallStep.NO_PART) {
            return simple;
        } else if (key instanceof UUID id) {
            return Fingerprints.mix(Fingerprints.mix(1, id.getMostSignificantBits()), id.getLeastSignificantBits());
        }
        List<Field> parts = depth < DEEPEST ? fields.ofValue(key.getClass().getName()) : null;
        if (parts == null) {
            return shadows.of(key).id;
        }
        TypeInfo type = types.of(key.getClass());
        long hash = Fingerprints.mix(2, type.serial);
        for (Field part : parts) {
            long offset = type.valueOffsets.computeIfAbsent(part.name(), name -> Types.offsetOf(key.getClass(), name));
            if (offset == TypeInfo.NO_FIELD || type.copy != 0) {
                // The fields are those of another class of this name.
                return shadows.of(key).id;
            }
            hash = Fingerprints.mix(hash, valueOf(key, offset, part.sort(), depth));
        }
        return hash;
    }

    private long valueOf(Object key, long offset, char sort, int depth) {
        return switch (sort) {
            case 'L', '[' -> fingerprint(Types.U.getReference(key, offset), depth + 1);
            case 'J', 'D' -> Types.U.getLong(key, offset);
            case 'I', 'F' -> Types.U.getInt(key, offset);
            case 'S', 'C' -> Types.U.getShort(key, offset);
            default -> Types.U.getByte(key, offset);
        };
    }
}
