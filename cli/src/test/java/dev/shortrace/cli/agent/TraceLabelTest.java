package dev.shortrace.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.connectors.wire.Spool;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceLabelTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            com.acme.Shop --port 80                                     ; Shop-7
            com.acme.Shop lib/plugin.jar                                ; Shop-7
            shop/com.acme.Shop                                          ; Shop-7
            target/shop.jar --port 80                                   ; shop-7
            /my builds/shop-1.0.jar                                     ; shop-1.0-7
            jdk.compiler/com.sun.tools.javac.launcher.Main src/Try.java ; Try-7
            /p/target/surefire/surefirebooter-2026.jar /p/target        ; my_module-tests-7
            worker.org.gradle.GradleWorkerMain 'Gradle Test Executor 1' ; my_module-tests-7
            ""                                                          ; java-7
            """)
    void namesATraceAfterItsProgram(String command, String label) {
        assertThat(TraceLabel.of(new Spool.Jvm(Path.of(""), 7, "/projects/my module", command)))
                .isEqualTo(label);
    }
}
