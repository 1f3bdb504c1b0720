package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.detectors.Algorithm;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plain accesses through {@code sun.misc.Unsafe}. The program is compiled here, since the build forbids its warnings. */
class UnsafeIT {
    private static final String PROGRAM = """
            public class Peeks {
                static long racyStatic;
                int racyField;
                int otherField;
                volatile int orderedField;

                public static void main(String[] args) throws Exception {
                    java.lang.reflect.Field instance = sun.misc.Unsafe.class.getDeclaredField("theUnsafe");
                    instance.setAccessible(true);
                    sun.misc.Unsafe unsafe = (sun.misc.Unsafe) instance.get(null);
                    long racy = unsafe.objectFieldOffset(Peeks.class.getDeclaredField("racyField"));
                    long ordered = unsafe.objectFieldOffset(Peeks.class.getDeclaredField("orderedField"));
                    long global = unsafe.staticFieldOffset(Peeks.class.getDeclaredField("racyStatic"));
                    long second = unsafe.arrayBaseOffset(Object[].class) + unsafe.arrayIndexScale(Object[].class);
                    long ints = unsafe.arrayBaseOffset(int[].class);
                    Peeks object = new Peeks();
                    Object[] racyArray = new Object[2];
                    int[] sharedInParts = new int[2];
                    Thread other = new Thread(() -> {
                        unsafe.putInt(object, racy, 1);
                        unsafe.putInt(object, ordered, 1);
                        unsafe.getLong(Peeks.class, global);
                        unsafe.putObject(racyArray, second, "a");
                        unsafe.putInt(sharedInParts, ints, 1);
                    });
                    other.start();
                    object.racyField = 2;
                    object.otherField = 2;
                    unsafe.putInt(object, ordered, 2);
                    racyStatic = 2;
                    racyArray[1] = "b";
                    sharedInParts[1] = 2;
                    other.join();
                }
            }
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void anOffsetMeansTheSameVariableAsAnInstruction(int java) throws Exception {
        Jvm.Result result = Jvm.version(java, folder).compile("Peeks", PROGRAM).run("Peeks");

        assertThat(result.status()).as(result.err()).isZero();
        assertThat(ReportsIT.fields(new Trace(result.file()).races(Algorithm.HB)))
                .containsExactlyInAnyOrder("racyField", "racyStatic", "Object[]");
    }
}
