package dev.shortrace.agent.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PackageNamesTest {
    @ParameterizedTest
    @CsvSource({
        "org.apache.commons.pool, org.apache.commons.pool2",
        "org.apache.commons.pool.*, org.apache.commons.pool2",
        "com.amce, com.acme",
        "Com.Acme.Shop, com.acme.shop",
        "acme.shop, com.acme.shop",
        "com.acme.shop.Crat, com.acme.shop",
        "io.netty.buffer, ''",
        "co, ''"
    })
    void theNearestPackageIsLoadedOrIsAParentOfOne(String include, String nearest) {
        Set<String> loaded = Set.of("org.apache.commons.pool2.impl", "org.apache.commons.io", "com.acme.shop", "");

        assertThat(NearestPackage.of(include, loaded)).isEqualTo(nearest);
    }

    @Test
    void aLibraryIsNamedOnceAndNeverByAPackageThatIsTraced() {
        Map<String, Integer> untraced = Map.of(
                "org.junit.jupiter.api", 5,
                "org.junit.jupiter.engine.config", 6,
                "ch.qos.logback.core", 20,
                "org.apache.commons.logging.impl", 3,
                "org.apache.commons.io", 2,
                "", 1);

        assertThat(PackageList.of(untraced, Set.of("org.apache.commons.pool2")))
                .isEqualTo("ch.qos.logback.core,org.junit.jupiter,org.apache.commons.logging.impl,"
                        + "org.apache.commons.io,(unnamed package)");
    }

    @Test
    void aLongListIsCut() {
        Map<String, Integer> untraced = new HashMap<>();
        for (int i = 1; i <= 100; i++) {
            untraced.put("p" + i, i);
        }

        assertThat(PackageList.of(untraced, Set.of())).startsWith("p100,p99,").endsWith(",p89 and 88 more");
    }

    @ParameterizedTest
    @CsvSource({
        "com.acme.Main --password=x, lib/a.jar, com.acme.Main",
        "my apps/shop.jar --password=x, my apps/shop.jar, shop.jar",
        "shop.jar, shop.jar, shop.jar",
        "com.acme.Main, com, com.acme.Main",
        "shop/com.acme.Main x, '', shop/com.acme.Main"
    })
    void theCommandHasNoArguments(String javaCommand, String classPath, String command) {
        assertThat(CoverageNotes.command(javaCommand, classPath)).isEqualTo(command);
    }
}
