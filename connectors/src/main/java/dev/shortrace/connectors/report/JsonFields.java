package dev.shortrace.connectors.report;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A parsed JSON object whose getters name the field that is missing or of the wrong type. */
final class JsonFields {
    /** Stands for a value that no report field has, such as a fraction. */
    private static final Object OTHER = new Object();

    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

    static JsonFields parse(byte[] json) throws ReportFormatException {
        try (JsonParser parser = ReportJson.FACTORY.createParser(json)) {
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                JsonFields fields = readObject(parser);
                if (parser.nextToken() == null) {
                    return fields;
                }
            }
        } catch (IOException e) {
            throw new ReportFormatException("the record is not valid JSON");
        }
        throw new ReportFormatException("the record is not one JSON object");
    }

    boolean has(String name) {
        return values.get(name) != null;
    }

    String text(String name) throws ReportFormatException {
        return cast(name, values.get(name), String.class);
    }

    long number(String name) throws ReportFormatException {
        return cast(name, values.get(name), Long.class);
    }

    int smallNumber(String name) throws ReportFormatException {
        long number = number(name);
        if (number != (int) number) {
            throw new ReportFormatException("field '" + name + "' is out of range");
        }
        return (int) number;
    }

    boolean flag(String name) throws ReportFormatException {
        return cast(name, values.get(name), Boolean.class);
    }

    JsonFields object(String name) throws ReportFormatException {
        return cast(name, values.get(name), JsonFields.class);
    }

    <T> List<T> list(String name, Class<T> type) throws ReportFormatException {
        List<T> list = new ArrayList<>();
        for (Object element : cast(name, values.get(name), Object[].class)) {
            list.add(cast(name, element, type));
        }
        return list;
    }

    /** An object of numbers, in its order. */
    Map<String, Long> counts(String name) throws ReportFormatException {
        return map(name, Long.class);
    }

    <T> Map<String, T> map(String name, Class<T> type) throws ReportFormatException {
        Map<String, T> map = new LinkedHashMap<>();
        for (Map.Entry<String, @Nullable Object> entry : object(name).values.entrySet()) {
            map.put(entry.getKey(), cast(name, entry.getValue(), type));
        }
        return map;
    }

    /** An optional text. */
    String text(String name, String usual) throws ReportFormatException {
        return has(name) ? text(name) : usual;
    }

    /** An optional list of texts, which is empty if it is missing. */
    List<String> texts(String name) throws ReportFormatException {
        return has(name) ? list(name, String.class) : List.of();
    }

    /** An optional number, which is 0 if it is missing. */
    long count(String name) throws ReportFormatException {
        return has(name) ? number(name) : 0;
    }

    /** An optional flag, which is false if it is missing. */
    boolean isSet(String name) throws ReportFormatException {
        return has(name) && flag(name);
    }

    private static <T> T cast(String name, @Nullable Object value, Class<T> type) throws ReportFormatException {
        if (value == null || !type.isInstance(value)) {
            throw new ReportFormatException(
                    "field '" + name + (value == null ? "' is missing" : "' has the wrong type"));
        }
        return type.cast(value);
    }

    /** Adds a field, whose value the parser is at. */
    void readField(String name, JsonParser parser) throws IOException {
        values.put(name, readValue(parser));
    }

    /** Reads the object whose start the parser is at. */
    static JsonFields readObject(JsonParser parser) throws IOException {
        JsonFields fields = new JsonFields();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            parser.nextToken();
            fields.readField(name, parser);
        }
        return fields;
    }

    private static @Nullable Object readValue(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case START_OBJECT -> readObject(parser);
            case START_ARRAY -> readArray(parser);
            case VALUE_STRING -> parser.getText();
            case VALUE_NUMBER_INT ->
                parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER ? OTHER : parser.getLongValue();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            case VALUE_NULL -> null;
            default -> OTHER;
        };
    }

    private static Object[] readArray(JsonParser parser) throws IOException {
        List<@Nullable Object> elements = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            elements.add(readValue(parser));
        }
        return elements.toArray();
    }
}
