package dev.shortrace.detectors.internal.reporting;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
    @ParameterizedTest
    @CsvSource({
        "Cache, com.acme.Cache.hits, true",
        "^Cache, com.acme.Cache.hits, false",
        "^com*hits$, com.acme.Cache.hits, true",
        "Cache$, com.acme.Cache.hits, false",
        "acme*Cache*hits, com.acme.Cache.hits@17, true",
        "hits*Cache, com.acme.Cache.hits, false",
        "^a*a$, a, false",
        "^x$, x, true",
        "^x$, xx, false",
        "a.c, abc, false",
        "Outer$Inner, Outer$Inner.run, true"
    })
    void matches(String pattern, String text, boolean expected) {
        assertThat(new Glob(pattern).matches(text)).isEqualTo(expected);
    }
}
