package dev.shortrace.agent.record;

import dev.shortrace.agent.instrument.Site;
import dev.shortrace.agent.instrument.Sites;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers and names the fields that sites access. */
final class Fields {
    private final Sites sites;
    private final Map<String, Field> byName = new HashMap<>();
    private @Nullable Field[] bySite = new Field[0];

    /** A field, named as {@code com.acme.Cache.hits}. */
    static final class Field {
        private final int number;
        private final byte[] name;

        Field(int number, String name) {
            this.number = number;
            this.name = name.getBytes(StandardCharsets.UTF_8);
        }

        int number() {
            return number;
        }

        byte[] name() {
            return name;
        }
    }

    Fields(Sites sites) {
        this.sites = sites;
    }

    Field at(int site) {
        if (site >= bySite.length) {
            bySite = Arrays.copyOf(bySite, 2 * site);
        }
        Field field = bySite[site];
        if (field == null) {
            Site place = sites.get(site);
            String name = place.owner().replace('/', '.') + "." + place.member();
            field = byName.computeIfAbsent(name, key -> new Field(byName.size(), key));
            bySite[site] = field;
        }
        return field;
    }
}
