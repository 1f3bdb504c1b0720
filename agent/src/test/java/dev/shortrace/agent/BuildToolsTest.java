package dev.shortrace.agent;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuildToolsTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            true ; org.codehaus.plexus.classworlds.launcher.Launcher -q test
            true ; org.gradle.launcher.daemon.bootstrap.GradleDaemon 8.10
            true ; /my project/gradle/wrapper/gradle-wrapper.jar test
            true ; /opt/gradle/lib/gradle-gradle-cli-main-8.10.jar test
            true ; worker.org.gradle.process.internal.worker.GradleWorkerMain 'Gradle Worker Daemon 1'
            true ; jdk.compiler/com.sun.tools.javac.Main A.java
            false; worker.org.gradle.process.internal.worker.GradleWorkerMain 'Gradle Test Executor 1'
            false; /shop/target/surefire/surefirebooter-2026.jar /shop/target/surefire
            false; jdk.compiler/com.sun.tools.javac.launcher.Main A.java
            false; com.acme.Main org.gradle.launcher.GradleMain
            """)
    void tellsBuildToolsFromProgramsAndTests(boolean expected, String command) {
        assertThat(BuildTools.isOne(command)).isEqualTo(expected);
    }
}
