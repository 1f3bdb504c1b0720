package dev.shortrace.agent.instrument;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.shortrace.agent.instrument.Site.Use;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.Type;

/** A misspelt entry of the table would only lose races, and nobody would notice. */
class StatefulTypeTest {
    @Test
    void everyEntryNamesMethodsAndFieldsThatExist() throws ClassNotFoundException {
        List<String> unmatched = new ArrayList<>();
        for (StatefulType type : StatefulType.ALL) {
            Class<?> real = Class.forName(type.name);
            Stream.concat(type.reads.stream(), type.writes.stream())
                    .filter(pattern -> Stream.of(real.getMethods())
                            .noneMatch(it -> StatefulType.matches(pattern, it.getName(), Type.getMethodDescriptor(it))))
                    .forEach(pattern -> unmatched.add(type.name + "." + pattern));
            Stream.of(type.requiredField(), type.stateField())
                    .filter(Objects::nonNull)
                    .filter(field -> !hasReference(real, field))
                    .forEach(field -> unmatched.add(type.name + "." + field));
        }
        // The first came with Java 21, and the table explains the second.
        unmatched.removeAll(List.of("java.lang.StringBuilder.repeat", "java.util.ServiceLoader.next"));

        assertThat(StatefulType.ALL).hasSizeGreaterThan(50);
        assertThat(unmatched).isEmpty();
    }

    @Test
    void aMethodIsANameAPrefixOrTheStartOfADescriptor() {
        StatefulType type = StatefulType.parse("a.B\n  write set* find(I group\n  read setting\n")
                .get(0);

        assertThat(type.use("setTime", "(J)V")).isEqualTo(Use.UPDATE);
        assertThat(type.use("setting", "()I")).isEqualTo(Use.QUERY);
        assertThat(type.use("find", "(I)Z")).isEqualTo(Use.UPDATE);
        assertThat(type.use("find", "()Z")).isEqualTo(Use.OTHER);
        assertThat(type.use("groupCount", "()I")).isEqualTo(Use.OTHER);
        assertThat(type.use("gro", "()I")).isEqualTo(Use.OTHER);
    }

    @Test
    void aBadLineIsNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> StatefulType.parse("a.B\n  writes set\n"))
                .withMessage("stateful-types.txt, line 2: cannot understand 'writes set'");
    }

    private static boolean hasReference(Class<?> type, String name) {
        for (Field field : type.getDeclaredFields()) {
            if (field.getName().equals(name)) {
                return !field.getType().isPrimitive();
            }
        }
        return type.getSuperclass() != null && hasReference(type.getSuperclass(), name);
    }
}
