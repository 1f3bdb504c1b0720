package dev.shortrace.detectors;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * A class that was compiled against the first release still links. The listing is what {@link #members} gave for that
 * release's classes, and must never be written anew.
 */
class ReleasedApiTest {
    private static final Path RELEASED = Path.of("src/test/resources/released");
    private static final String TYPE = "type ";

    /** Everything that a class file can refer to, with its modifiers, generic types and exceptions. */
    static List<String> members(Class<?> type) {
        List<String> members = new ArrayList<>(List.of(TYPE + type.getName(), type.toGenericString()));
        members.add(type.getName() + " extends " + type.getSuperclass().getName());
        Arrays.stream(type.getInterfaces())
                .forEach(other -> members.add(type.getName() + " implements " + other.getName()));
        Arrays.stream(type.getConstructors()).map(Constructor::toGenericString).forEach(members::add);
        Arrays.stream(type.getMethods())
                .filter(method -> method.getDeclaringClass() == type)
                .map(Method::toGenericString)
                .forEach(members::add);
        Arrays.stream(type.getFields()).map(Field::toGenericString).forEach(members::add);
        if (type.isEnum()) {
            members.add(type.getName() + " is one of " + Arrays.toString(type.getEnumConstants()));
        }
        return members;
    }

    @Test
    void everyReleasedTypeAndMemberIsStillThere() throws IOException, ClassNotFoundException {
        List<String> released = Files.readAllLines(RELEASED.resolve("api.txt"));
        List<String> present = new ArrayList<>();
        for (String line : released) {
            if (line.startsWith(TYPE)) {
                present.addAll(members(Class.forName(line.substring(TYPE.length()))));
            }
        }

        assertThat(released).hasSize(197);
        assertThat(present).containsAll(released);
    }

    @Test
    void theReleasedConstructorsGiveWhatTheDetectorGivesForAPlainTrace() {
        List<Race> races = new ArrayList<>();
        Detector detector = new Detector(Settings.DEFAULT.withAlgorithm(Algorithm.HB), races::add);
        detector.accept("A", Op.WRITE, "x", "A.java:1");
        detector.accept("B", Op.READ, "x", "B.java:2");

        String fingerprint = "cc4bccbfe83eded8";
        Access write = new Access(0, "A", Op.WRITE, "A.java:1", List.of(), "", List.of());
        Access read = new Access(1, "B", Op.READ, "B.java:2", List.of(), "", List.of());
        assertThat(races).containsExactly(new Race("x", write, read, fingerprint, null));
        assertThat(detector.summary())
                .isEqualTo(new Summary(
                        2,
                        1,
                        1,
                        1,
                        0,
                        0,
                        List.of(),
                        new Summary.Limits(0, 0, 0, 0, 0, false),
                        List.of(1L),
                        Map.of(fingerprint, 1L),
                        List.of(),
                        Map.of(),
                        0));
    }

    @Test
    void settingsThatTheFirstReleaseSerialisedStillOpen() throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(RELEASED.resolve("settings.ser")))) {
            assertThat(in.readObject())
                    .isEqualTo(Settings.DEFAULT.withSuppressions(new Suppressions(List.of("x"), Set.of("y"))));
        }
    }
}
