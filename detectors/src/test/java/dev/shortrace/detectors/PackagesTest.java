package dev.shortrace.detectors;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each part of the detector sees only the parts below it. */
class PackagesTest {
    private static final JavaClasses CLASSES = new ClassFileImporter().importPath("target/classes");

    /** From the lowest to the highest. */
    private static final List<String> PARTS =
            List.of("saved", "storage", "clocks", "orderings", "reporting", "races", "deadlocks", "collection");

    @Test
    void onlyTheFacadeClosesACycle() {
        slices().matching("dev.shortrace.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(JavaClass.Predicates.equivalentTo(Detector.class), DescribedPredicate.alwaysTrue())
                .check(CLASSES);
    }

    @Test
    void noPartUsesAHigherOne() {
        for (int part = 0; part < PARTS.size() - 1; part++) {
            noClasses()
                    .that()
                    .resideInAPackage("..internal." + PARTS.get(part))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(PARTS.stream()
                            .skip(part + 1)
                            .map(higher -> "..internal." + higher)
                            .toArray(String[]::new))
                    .check(CLASSES);
        }
    }
}
