package dev.shortrace.dist;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The arrows between the modules point one way. */
class ArchitectureIT {
    private static JavaClasses module(String name) {
        return new ClassFileImporter().importPath(Shortrace.CHECKOUT.resolve(name + "/target/classes"));
    }

    @Test
    void theDetectorsNeedOnlyFastutil() {
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("dev.shortrace.detectors..", "dev.shortrace.events", "java..", "it.unimi.dsi.fastutil..", "org.jspecify..")
                .check(module("detectors"));
    }

    @ParameterizedTest
    @CsvSource({
        "connectors, dev.shortrace.job dev.shortrace.cli dev.shortrace.agent org.apache.flink",
        "job, dev.shortrace.cli dev.shortrace.agent",
        "agent, dev.shortrace.job dev.shortrace.cli org.apache.flink",
        "cli, dev.shortrace.agent dev.shortrace.benchmarks"
    })
    void aModuleKnowsNothingOfThoseAboveIt(String name, String forbidden) {
        String[] packages =
                Arrays.stream(forbidden.split(" ")).map(root -> root + "..").toArray(String[]::new);

        noClasses().should().dependOnClassesThat().resideInAnyPackage(packages).check(module(name));
    }
}
