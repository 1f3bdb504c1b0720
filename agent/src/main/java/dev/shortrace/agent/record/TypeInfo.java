package dev.shortrace.agent.record;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the recorder knows about a class. It does not keep the class alive. */
final class TypeInfo extends WeakTable.Entry {
    static final long NO_FIELD = -1;

    final int serial;

    /** How reports name an instance. */
    final byte[] label;

    /** Tells the class from earlier ones of its name; 0 for the first. */
    final int copy;

    /** Null unless a call on an instance is an access. */
    final @Nullable JdkType jdk;

    /** See {@link FieldOffsets} and {@link MapKeys}. */
    final Map<Long, Integer> fieldsAtOffsets = new HashMap<>(0);

    final Map<String, Long> valueOffsets = new HashMap<>(0);

    /** The offsets of volatile fields, by site. */
    final Map<Integer, Long> offsets = new HashMap<>();

    /** Whether the call at a site runs unseen code on an instance; see {@link CallTargets}. */
    final Map<Integer, Boolean> unseenCalls = new HashMap<>();

    /** See {@link Parties}. */
    Parties.@Nullable Party party;

    /** For the class of a lambda that a library may call, the key of its body. */
    int lambdaKey;

    TypeInfo(Class<?> type, int serial, String label, int copy, @Nullable JdkType jdk) {
        super(type);
        this.serial = serial;
        this.label = label.getBytes(StandardCharsets.UTF_8);
        this.copy = copy;
        this.jdk = jdk;
    }
}
