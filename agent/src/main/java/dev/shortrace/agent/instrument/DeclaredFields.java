package dev.shortrace.agent.instrument;

import dev.shortrace.agent.instrument.ClassInfo.FieldKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;

/**
 * The fields of the traced classes, for the recorder, which must not use reflection: that would run the program's class
 * loaders. Loading threads write, and the recorder reads.
 */
public final class DeclaredFields {
    private final Map<String, Fields> classes = new ConcurrentHashMap<>();

    /** One field, whose sort is the first letter of its descriptor. */
    public record Field(String name, char sort, boolean isStatic) {}

    /**
     * What is kept of one class.
     *
     * @param plain the fields that can race
     * @param value all the instance fields if they are final and the class has its own {@code equals}, or else null
     */
    private record Fields(List<Field> plain, @Nullable List<Field> value) {}

    /** The fields of the class itself whose accesses are recorded as data. */
    public List<Field> plain(String className) {
        Fields fields = classes.get(className);
        return fields == null ? List.of() : fields.plain();
    }

    /** The fields that make up a key such as a record, or null if the class is not of that kind. */
    public @Nullable List<Field> ofValue(String className) {
        Fields fields = classes.get(className);
        return fields == null ? null : fields.value();
    }

    void add(ClassNode type, ClassInfo info) {
        List<Field> plain = new ArrayList<>();
        List<Field> instance = new ArrayList<>();
        boolean isValue = info.declares("equals", "(Ljava/lang/Object;)Z")
                && ("java/lang/Object".equals(type.superName) || "java/lang/Record".equals(type.superName));
        for (FieldNode node : type.fields) {
            Field field = new Field(node.name, node.desc.charAt(0), (node.access & Opcodes.ACC_STATIC) != 0);
            if (info.field(node.name) == FieldKind.PLAIN) {
                plain.add(field);
            }
            if (!field.isStatic()) {
                instance.add(field);
                isValue &= (node.access & Opcodes.ACC_FINAL) != 0;
            }
        }
        isValue &= !instance.isEmpty();
        if (isValue || !plain.isEmpty()) {
            classes.put(
                    type.name.replace('/', '.'),
                    new Fields(List.copyOf(plain), isValue ? List.copyOf(instance) : null));
        }
    }
}
