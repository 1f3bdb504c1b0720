package dev.shortrace.maven;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each build takes seconds, so each checks several things. */
class PluginIT {
    private static final String SHOP = "src/main/java/com/acme/Shop.java";
    private static final String BASELINE = "shortrace-baseline.jsonl";

    /** It has one race, on {@code visits}. */
    private static final String SHOP_SOURCE = """
            package com.acme;

            public class Shop {
                private int visits;
                private int sales;

                public void visit() {
                    visits++;
                }

                public synchronized void sell() {
                    sales++;
                }
            }
            """;

    /** It fails unless the user's own argLine has reached its JVM. */
    private static final String TEST_SOURCE = """
            package com.acme;

            class %s {
                @org.junit.jupiter.api.Test
                void twoCustomers() throws Exception {
                    org.junit.jupiter.api.Assertions.assertEquals("two words", System.getProperty("mine"));
                    Shop shop = new Shop();
                    inTwoThreads(shop::visit);
                    inTwoThreads(shop::sell);
                }

                private static void inTwoThreads(Runnable task) throws Exception {
                    Thread other = new Thread(task);
                    other.start();
                    task.run();
                    other.join();
                }
            }
            """;

    private static final String MINE = "-Dmine='two words'";

    @TempDir
    private Path temporary;

    @Test
    void aBaselineOutlastsEditsAndHidesNoNewRace() throws Exception {
        Project shop = withTest(new Project(temporary.resolve("Ann's shop, new")), "ShopTest")
                .pom("", "");
        String argLine = "-DargLine=" + MINE;

        shop.mvn(argLine, "test", "shortrace:baseline").passes();
        String baseline = shop.read(BASELINE);
        assertThat(baseline).contains("com.acme.Shop.visits").doesNotContain(temporary.toString());

        shop.edit(SHOP, "public class", "\n\n\npublic class").edit(SHOP, "synchronized ", "");
        // With two phases, the goal prepare-agent runs twice and the tests run once.
        String log = shop.mvn(argLine, "test", "verify").fails().log();
        assertThat(log).contains("shortrace has new findings", "com.acme.Shop.sales");
        assertThat(log).doesNotContain("com.acme.Shop.visits");
        assertThat(shop.read("target/shortrace/report.html")).contains("com.acme.Shop.sales", "sales++");
        assertThat(shop.read("target/shortrace/report.sarif")).contains('"' + SHOP + '"');

        shop.mvn("shortrace:baseline", "shortrace:check").passes();
        assertThat(shop.read(BASELINE)).startsWith(baseline).contains("com.acme.Shop.sales");

        shop.write(BASELINE, baseline).edit(SHOP, "void sell", "synchronized void sell");
        shop.mvn(argLine, "verify").passes();
        assertThat(shop.read("target/shortrace/report.jsonl"))
                .contains("\"summary\"")
                .doesNotContain("Shop.sales");
    }

    @Test
    void modulesShareABaselineAndTheAgentsFlagMayBeInArgLine() throws Exception {
        Project all = new Project(temporary.resolve("shared")).pom("""
                <packaging>pom</packaging>
                <modules><module>one</module><module>other</module></modules>
                """, "");
        String properties = """
                <properties>
                  <argLine>@{shortrace.argLine} %s</argLine>
                  <maven.surefire.debug>-Ddebugged</maven.surefire.debug>
                  <shortrace.baseline>../%s</shortrace.baseline>
                </properties>
                """.formatted(MINE, BASELINE);
        withTest(all.module("one"), "ShopTest").pom(properties, "");
        withTest(all.module("other"), "ShopTest").edit(SHOP, "visits", "calls").pom(properties, "");
        all.write(BASELINE, "# An entry that is out of date\n");

        all.mvn("-Dshortrace.replace", "test", "shortrace:baseline").passes();

        assertThat(all.read(BASELINE)).contains("Shop.visits", "Shop.calls").doesNotContain("out of date");
        all.mvn("-Dshortrace.skip", "--projects=one", "test").passes();
    }

    @Test
    void eachModuleIsRecordedOrSaysWhyNot() throws Exception {
        Project all = new Project(temporary.resolve("two words")).pom("""
                <packaging>pom</packaging>
                <modules><module>covered</module><module>literal</module><module>unforked</module></modules>
                """, "");
        Project covered = withTest(all.module("covered"), "ShopTest")
                .write("accepted.txt", "race:com.acme.Shop.visits\n")
                .pom("""
                        <properties>
                          <argLine>%s</argLine>
                          <shortrace.suppressions>accepted.txt</shortrace.suppressions>
                        </properties>
                        """.formatted(MINE), """
                        <plugin>
                          <groupId>org.jacoco</groupId>
                          <artifactId>jacoco-maven-plugin</artifactId>
                          <version>0.8.14</version>
                          <executions>
                            <execution><goals><goal>prepare-agent</goal><goal>report</goal></goals></execution>
                          </executions>
                        </plugin>
                        """);
        Project literal = withTest(all.module("literal"), "ShopIT").pom("", """
                <plugin>
                  <artifactId>maven-failsafe-plugin</artifactId>
                  <configuration><argLine>%s</argLine></configuration>
                  <executions>
                    <execution><goals><goal>integration-test</goal><goal>verify</goal></goals></execution>
                  </executions>
                </plugin>
                """.formatted(MINE));
        withTest(all.module("unforked"), "ShopTest").pom("", """
                <plugin>
                  <artifactId>maven-surefire-plugin</artifactId>
                  <configuration>
                    <forkCount>0</forkCount>
                    <systemPropertyVariables><mine>two words</mine></systemPropertyVariables>
                  </configuration>
                </plugin>
                """);

        String log = all.mvn("--fail-at-end", "verify").fails().log();

        assertThat(log)
                .containsPattern("covered \\.+ SUCCESS")
                .containsPattern("two-words \\.+ SUCCESS")
                .contains("on project literal: shortrace has new findings")
                .contains("on project unforked: The tests ran without the shortrace agent");
        assertThat(covered.read("target/shortrace/report.jsonl")).containsPattern("com.acme.Shop.visits\":[1-9]");
        assertThat(covered.read("target/site/jacoco/jacoco.csv")).containsPattern("com.acme,Shop,0,[1-9]");
        assertThat(literal.read("target/shortrace/report.sarif")).contains("\"literal/" + SHOP + '"', ":literal/\"");
        assertThat(Project.REPOSITORY.resolve("org/apache/flink")).doesNotExist();
        assertThat(Project.REPOSITORY.resolve("org/apache/kafka")).doesNotExist();
    }

    private static Project withTest(Project project, String name) throws Exception {
        return project.write(SHOP, SHOP_SOURCE)
                .write("src/test/java/com/acme/" + name + ".java", TEST_SOURCE.formatted(name));
    }
}
