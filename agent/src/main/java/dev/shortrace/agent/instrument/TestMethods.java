package dev.shortrace.agent.instrument;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AnnotationNode;

/** Hooks the test methods of JUnit 4, JUnit 5 and TestNG, whether or not their classes are traced. */
final class TestMethods {
    private static final String TEST_NG = "Lorg/testng/annotations/Test;";
    private static final Set<String> ANNOTATIONS = Set.of(
            "Lorg/junit/Test;",
            "Lorg/junit/experimental/theories/Theory;",
            "Lorg/junit/jupiter/api/Test;",
            "Lorg/junit/jupiter/api/RepeatedTest;",
            "Lorg/junit/jupiter/api/TestTemplate;",
            "Lorg/junit/jupiter/params/ParameterizedTest;",
            TEST_NG);

    private TestMethods() {}

    static void hook(Body body) {
        if (isTest(body)) {
            body.atExit(-1, () -> new Code().hook("testEnds"));
            Code test = body.isStatic() ? new Code().pushClass(body.type.name) : new Code().object(0);
            body.atEntry(test.push(body.site()).hook("testBegins"));
        }
    }

    private static boolean isTest(Body body) {
        if (has(body.method.visibleAnnotations, ANNOTATIONS)) {
            return true;
        }
        int kinds = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;
        if ((body.method.access & kinds) != Opcodes.ACC_PUBLIC
                || !body.method.desc.endsWith("V")
                || body.method.name.equals("<init>")) {
            return false;
        }
        // TestNG's annotation on a class makes tests of its public methods, but for those that prepare or clean up.
        return has(body.type.visibleAnnotations, Set.of(TEST_NG)) && body.method.visibleAnnotations == null;
    }

    private static boolean has(@Nullable List<AnnotationNode> annotations, Set<String> wanted) {
        for (int i = 0; annotations != null && i < annotations.size(); i++) {
            if (wanted.contains(annotations.get(i).desc)) {
                return true;
            }
        }
        return false;
    }
}
