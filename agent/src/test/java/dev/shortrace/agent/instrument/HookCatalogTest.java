package dev.shortrace.agent.instrument;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.shortrace.agent.hooks.Hook;
import dev.shortrace.agent.jdk.ForceInline;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HookCatalogTest {
    /** Stands for a class of hooks. */
    public static final class Sample {
        private Sample() {}

        @Hook
        @ForceInline
        public static void often(Object target, int site) {}

        @Hook
        public static void seldom() {}

        public static void notAHook() {}
    }

    private static final class Right {
        Code code() {
            return new Code().hook("often").hook("seldom");
        }
    }

    private static final class Misspelt {
        Code code() {
            return new Code().hook("notAHook");
        }
    }

    private static final class Computed {
        Code code(String name) {
            return new Code().hook(name);
        }
    }

    @Test
    void theAnnotationAloneDeclaresAHook() throws IOException {
        HookCatalog catalog = new HookCatalog(List.of(bytes(Sample.class)));

        assertThat(catalog.all()).extracting(HookCatalog.Entry::name).containsExactlyInAnyOrder("often", "seldom");
        assertThat(catalog.get("often").descriptor()).isEqualTo("(Ljava/lang/Object;I)V");
        assertThat(catalog.get("often").inlined()).isTrue();
        assertThat(catalog.get("seldom").inlined()).isFalse();
    }

    @Test
    void aWrongNameFailsBeforeItsCodeRuns() throws IOException {
        HookCatalog catalog = new HookCatalog(List.of(bytes(Sample.class)));

        assertThatNoException().isThrownBy(() -> catalog.checkNames(bytes(Right.class)));
        assertThatIllegalStateException()
                .isThrownBy(() -> catalog.checkNames(bytes(Misspelt.class)))
                .withMessageContaining("Misspelt.code asks for the hook notAHook");
        assertThatIllegalStateException()
                .isThrownBy(() -> catalog.checkNames(bytes(Computed.class)))
                .withMessageContaining("not a literal");
    }

    @Test
    void theRewriterAsksOnlyForHooksThatExist() throws Exception {
        HookCatalog catalog = new HookCatalog(classesBeside(Hook.class));

        assertThat(classesBeside(Code.class)).isNotEmpty().allSatisfy(catalog::checkNames);
    }

    @Test
    void twoHooksCannotShareAName() {
        assertThatIllegalStateException()
                .isThrownBy(() -> new HookCatalog(List.of(bytes(Sample.class), bytes(Sample.class))))
                .withMessage("two hooks are named often");
    }

    private static List<byte[]> classesBeside(Class<?> type) throws Exception {
        List<byte[]> classes = new ArrayList<>();
        Path file = Path.of(type.getResource(type.getSimpleName() + ".class").toURI());
        try (DirectoryStream<Path> folder = Files.newDirectoryStream(file.getParent(), "*.class")) {
            for (Path sibling : folder) {
                classes.add(Files.readAllBytes(sibling));
            }
        }
        return classes;
    }

    private static byte[] bytes(Class<?> type) throws IOException {
        try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            return in.readAllBytes();
        }
    }
}
