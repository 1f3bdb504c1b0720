package dev.shortrace.dist;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.shortrace.detectors.Detector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The arrows between the modules point one way, and so do those between packages. */
class ArchitectureIT {
    /** Only names matter here, and reading every library that the modules use would take most of the time. */
    @BeforeAll
    static void readOnlyTheModules() {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    }

    private static JavaClasses module(String name) {
        return new ClassFileImporter().importPath(Shortrace.CHECKOUT.resolve(name + "/target/classes"));
    }

    @Test
    void theDetectorsNeedOnlyFastutil() {
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.shortrace.detectors..",
                        "dev.shortrace.events..",
                        "java..",
                        "it.unimi.dsi.fastutil..",
                        "org.jspecify..")
                .check(module("detectors"));
    }

    @ParameterizedTest
    @CsvSource({
        "analysis, dev.shortrace.connectors dev.shortrace.job dev.shortrace.cli dev.shortrace.agent org.apache",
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

    /** {@link Detector} is the one exception, since it is the facade of the parts that use its package's records. */
    @Test
    void noPackagesDependOnEachOther() throws IOException {
        List<Path> modules;
        try (Stream<Path> folders = Files.list(Shortrace.CHECKOUT)) {
            modules = folders.map(folder -> folder.resolve("target/classes"))
                    .filter(Files::isDirectory)
                    .toList();
        }
        JavaClasses all = new ClassFileImporter().importPaths(modules);

        assertThat(all)
                .map(JavaClass::getPackageName)
                .contains("dev.shortrace.analysis", "dev.shortrace.job", "dev.shortrace.agent", "dev.shortrace.cli");
        slices().matching("dev.shortrace.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(JavaClass.Predicates.belongToAnyOf(Detector.class), DescribedPredicate.alwaysTrue())
                .check(all);
    }
}
