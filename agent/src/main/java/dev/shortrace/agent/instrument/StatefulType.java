package dev.shortrace.agent.instrument;

import dev.shortrace.agent.instrument.Site.Use;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One entry of {@code stateful-types.txt}, which explains the table. It does not change once it is read. */
public final class StatefulType {
    private static final String TABLE = "stateful-types.txt";

    public static final List<StatefulType> ALL = load();

    /** As {@code java.util.BitSet}. */
    public final String name;

    final String internalName;
    final List<String> reads = new ArrayList<>();
    final List<String> writes = new ArrayList<>();
    private @Nullable String requiredField;
    private @Nullable String stateField;
    private boolean closed;

    private StatefulType(String name) {
        this.name = name;
        this.internalName = name.replace('.', '/');
    }

    /** A field that is null only in a mock. */
    public @Nullable String requiredField() {
        return requiredField;
    }

    /** The field that holds the object whose state this one changes, or null if it has its own. */
    public @Nullable String stateField() {
        return stateField;
    }

    /** {@link Use#QUERY}, {@link Use#UPDATE}, or {@link Use#OTHER} for a method that the table does not list. */
    public Use use(String method, String descriptor) {
        if (lists(reads, method, descriptor)) {
            return Use.QUERY;
        }
        return lists(writes, method, descriptor) ? Use.UPDATE : Use.OTHER;
    }

    boolean isClosed() {
        return closed;
    }

    static boolean matches(String pattern, String method, String descriptor) {
        int last = pattern.length() - 1;
        if (pattern.charAt(last) == '*') {
            return method.regionMatches(0, pattern, 0, last) && !method.equals("getClass");
        }
        int rest = pattern.length() - method.length();
        return pattern.startsWith(method) && (rest == 0 || pattern.regionMatches(method.length(), descriptor, 0, rest));
    }

    static List<StatefulType> parse(String table) {
        List<StatefulType> types = new ArrayList<>();
        String[] lines = table.split("\n", -1);
        for (int i = 0; i < lines.length; i++) {
            String line = lines[i].strip();
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            if (!lines[i].startsWith(" ")) {
                types.add(new StatefulType(line));
            } else if (types.isEmpty() || !types.get(types.size() - 1).take(Arrays.asList(line.split(" ", -1)))) {
                throw new IllegalArgumentException(TABLE + ", line " + (i + 1) + ": cannot understand '" + line + "'");
            }
        }
        return List.copyOf(types);
    }

    /** Returns whether the line is well formed. */
    private boolean take(List<String> line) {
        List<String> words = line.subList(1, line.size());
        switch (line.get(0) + (words.size() > 1 ? " many" : words.isEmpty() ? "" : " one")) {
            case "read one", "read many" -> reads.addAll(words);
            case "write one", "write many" -> writes.addAll(words);
            case "needs one" -> requiredField = words.get(0);
            case "of one" -> stateField = words.get(0);
            case "closed" -> closed = true;
            default -> {
                return false;
            }
        }
        return !words.contains("");
    }

    private static boolean lists(List<String> patterns, String method, String descriptor) {
        for (int i = 0; i < patterns.size(); i++) {
            if (matches(patterns.get(i), method, descriptor)) {
                return true;
            }
        }
        return false;
    }

    private static List<StatefulType> load() {
        try (InputStream in = Objects.requireNonNull(StatefulType.class.getResourceAsStream(TABLE), TABLE)) {
            return parse(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
