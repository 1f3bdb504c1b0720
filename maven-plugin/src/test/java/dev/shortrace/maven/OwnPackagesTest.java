package dev.shortrace.maven;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnPackagesTest {
    @Test
    void namesOnlyTheOutermostPackagesAndTheClassesThatHaveNone(@TempDir Path target) throws IOException {
        for (String file : List.of(
                "classes/module-info.class",
                "classes/META-INF/versions/21/org/other/Fast.class",
                "classes/com/acme/shop/Shop.class",
                "classes/com/acme/shop/stock/Stock.class",
                "classes/com/acme/shopping/Basket.class",
                "classes/templates/page.html",
                "test-classes/com/acme/shop/ShopTest.class",
                "test-classes/SmokeTest.class",
                "test-classes/SmokeTest$1.class")) {
            Files.createDirectories(target.resolve(file).getParent());
            Files.createFile(target.resolve(file));
        }

        List<String> names = OwnPackages.of(
                List.of(target.resolve("classes"), target.resolve("test-classes"), target.resolve("missing")));

        assertThat(names).containsExactly("SmokeTest", "com.acme.shop", "com.acme.shopping");
    }
}
