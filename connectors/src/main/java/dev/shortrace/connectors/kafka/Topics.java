package dev.shortrace.connectors.kafka;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The names of the three topics. */
public record Topics(String events, String reports, String deadLetters) implements Serializable {
    public static final Topics DEFAULT = new Topics("shortrace.events", "shortrace.reports", "shortrace.dead-letters");

    /** The header of an end marker that says why the producer could not send the whole trace. */
    public static final String ERROR_HEADER = "shortrace.error";

    /** The longest trace id, in bytes of UTF-8. */
    public static final int MAX_KEY_BYTES = 4096;

    public Topics {
        List<String> names = List.of(events, reports, deadLetters);
        for (String name : names) {
            if (!Pattern.matches("[a-zA-Z0-9._-]{1,249}", name)) {
                throw new IllegalArgumentException(
                        "'" + name + "' is no topic name: use up to 249 letters, digits, '.', '_' and '-'");
            }
        }
        if (Set.copyOf(names).size() < names.size()) {
            throw new IllegalArgumentException("the events, reports and dead-letter topics must differ");
        }
    }

    public List<String> all() {
        return List.of(events, reports, deadLetters);
    }
}
