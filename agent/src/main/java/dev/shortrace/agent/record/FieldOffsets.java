package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.DeclaredFields.Field;
import dev.shortrace.agent.instrument.Sites;

/** Finds the field that a {@code VarHandle} or {@code Unsafe} means by an offset. */
final class FieldOffsets {
    private final Sites sites;
    private final Types types;

    FieldOffsets(Sites sites, Types types) {
        this.sites = sites;
        this.types = types;
    }

    /** The field's number, or {@link Sites#NONE} if it is not one whose accesses are data. A class has its static fields. */
    int fieldAt(Object base, long offset) {
        boolean isStatic = base instanceof Class;
        Class<?> type = isStatic ? (Class<?>) base : base.getClass();
        TypeInfo info = types.of(type);
        long key = isStatic ? ~offset : offset;
        Integer field = info.fieldsAtOffsets.get(key);
        if (field == null) {
            field = search(type, offset, isStatic);
            info.fieldsAtOffsets.put(key, field);
        }
        return field;
    }

    private int search(Class<?> type, long offset, boolean isStatic) {
        for (Class<?> at = type; at != null; at = isStatic ? null : at.getSuperclass()) {
            for (Field field : sites.fields.plain(at.getName())) {
                if (field.isStatic() == isStatic && Types.offsetOf(at, field.name()) == offset) {
                    return sites.field(at.getName().replace('.', '/'), field.name(), isStatic);
                }
            }
        }
        return Sites.NONE;
    }
}
