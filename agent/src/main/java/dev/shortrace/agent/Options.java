package dev.shortrace.agent;

import dev.shortrace.connectors.trace.file.TextFile;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The text after {@code -javaagent:shortrace-agent.jar=}: pairs {@code name=value}, separated by commas. A comma that no
 * name follows belongs to the value, so lists need no second separator.
 *
 * @param file null when the trace goes to Kafka
 * @param spool the folder through which {@code shortrace run} reads the trace, in place of the file
 * @param buildTools whether to record a JVM that is itself one of the {@link BuildTools}
 * @param own empty if the agent is to work out which code is the application's
 * @param allSync false under {@code sync=own}
 * @param samples false under {@code sample=none}
 * @param share the share of the time to record, above 0 and up to 1
 * @param confirm null if no thread is to be held
 * @param stacks how many callers to record with each access
 */
record Options(
        String service,
        @Nullable Path file,
        @Nullable Path spool,
        boolean buildTools,
        Properties kafka,
        String topic,
        List<String> include,
        List<String> exclude,
        List<String> own,
        boolean allSync,
        boolean samples,
        double share,
        Duration burstLength,
        boolean lossless,
        int stacks,
        @Nullable Confirm confirm) {
    private static final List<String> NAMES = List.of(
            "service",
            "file",
            "spool",
            "build-tools",
            "bootstrap-servers",
            "kafka-config",
            "events-topic",
            "include",
            "exclude",
            "own",
            "sync",
            "sample",
            "burst",
            "burst-length",
            "lossless",
            "stacks",
            "confirm",
            "confirm-budget",
            "confirm-hold",
            "reports-topic");

    /**
     * Where suspects come from, and how long threads may be held for them.
     *
     * @param report null to follow the topic
     * @param budget the time that all holds together may take in a minute
     */
    record Confirm(@Nullable Path report, String topic, Duration budget, Duration longestHold) {}

    /** Says which option is wrong, and what would be right. */
    static final class BadOptionException extends Exception {
        private static final long serialVersionUID = 1;

        BadOptionException(String message) {
            super(message);
        }
    }

    static Options parse(String text) throws BadOptionException {
        Values values = new Values(text);
        Properties kafka = kafka(values);
        boolean toKafka = kafka.containsKey("bootstrap.servers");
        if (toKafka && values.has("file")) {
            throw new BadOptionException("give either file or Kafka's options, not both");
        }
        String file = values.get("file", "shortrace-%p.srb", "[^\0]+", "a path").group();
        double percent = Double.parseDouble(values.get(
                        "burst",
                        "100%",
                        "(100(\\.0+)?|(?=.*[1-9])\\d?\\d(\\.\\d+)?)%",
                        "a share above 0% and up to 100%")
                .group(1));
        String lossless = values.get("lossless", String.valueOf(!toKafka), "true|false", "true or false")
                .group();
        return new Options(
                values.get("service", "java", "[^/]{1,200}", "a name of up to 200 characters without '/'")
                        .group(),
                toKafka
                        ? null
                        : Path.of(file.replace(
                                        "%p",
                                        Long.toString(ProcessHandle.current().pid()))
                                .replace("%t", Long.toString(System.currentTimeMillis()))),
                values.has("spool")
                        ? Path.of(values.get("spool", "", "[^\0]+", "a path").group())
                        : null,
                Boolean.parseBoolean(values.get("build-tools", "true", "true|false", "true or false")
                        .group()),
                kafka,
                topic(values, "events-topic", "shortrace.events"),
                packages(values, "include"),
                packages(values, "exclude"),
                packages(values, "own"),
                values.get("sync", "all", "all|own", "all or own").group().equals("all"),
                values.get("sample", "libraries", "libraries|none", "libraries or none")
                        .group()
                        .equals("libraries"),
                percent / 100,
                time(values, "burst-length", "100ms"),
                Boolean.parseBoolean(lossless),
                Integer.parseInt(values.get("stacks", "0", "[1-9]?\\d", "a number of callers from 0 to 99")
                        .group()),
                confirm(values, toKafka));
    }

    private static @Nullable Confirm confirm(Values values, boolean toKafka) throws BadOptionException {
        String source = values.get("confirm", "false", "[^\0]+", "true, false or the path of a jsonl report")
                .group();
        if (source.equals("true") && !toKafka) {
            throw new BadOptionException("confirm=true follows the reports topic, and so needs bootstrap-servers;"
                    + " without Kafka, give confirm the path of a jsonl report");
        }
        Confirm confirm = new Confirm(
                source.equals("true") ? null : Path.of(source),
                topic(values, "reports-topic", "shortrace.reports"),
                time(values, "confirm-budget", "1s"),
                time(values, "confirm-hold", "100ms"));
        return source.equals("false") ? null : confirm;
    }

    private static String topic(Values values, String name, String fallback) throws BadOptionException {
        return values.get(name, fallback, "[\\w.-]{1,249}", "a topic's name").group();
    }

    private static Duration time(Values values, String name, String fallback) throws BadOptionException {
        Matcher time = values.get(name, fallback, "([1-9]\\d{0,5})(ms|s)", "a time such as 100ms or 2s");
        return Duration.ofMillis(Long.parseLong(time.group(1)) * (time.group(2).equals("s") ? 1000 : 1));
    }

    private static List<String> packages(Values values, String name) throws BadOptionException {
        if (!values.has(name)) {
            return List.of();
        }
        String one = "[\\p{L}\\p{N}_$][\\p{L}\\p{N}_$.]*\\*{0,2}";
        String list = values.get(
                        name, "", one + "([,:;]" + one + ")*", "packages or classes, as com.acme,org.acme.Main")
                .group();
        return Arrays.asList(list.split("[,:;]"));
    }

    private static Properties kafka(Values values) throws BadOptionException {
        Properties kafka = new Properties();
        if (values.has("kafka-config")) {
            String file = values.get("kafka-config", "", "[^\0]+", "a path").group();
            try (Reader in = new StringReader(TextFile.read(Path.of(file)))) {
                kafka.load(in);
            } catch (IOException | IllegalArgumentException e) {
                throw new BadOptionException("cannot read kafka-config=" + file + ": " + e);
            }
        }
        if (values.has("bootstrap-servers")) {
            String servers = values.get("bootstrap-servers", "", "[^,]+:\\d+(,[^,]+:\\d+)*", "a list of host:port")
                    .group();
            kafka.setProperty("bootstrap.servers", servers);
        } else if (!kafka.containsKey("bootstrap.servers")
                && (values.has("kafka-config") || values.has("events-topic"))) {
            throw new BadOptionException("Kafka needs bootstrap-servers, as an option or in kafka-config");
        }
        return kafka;
    }

    private static final class Values {
        private final Map<String, String> values = new HashMap<>();

        Values(String text) throws BadOptionException {
            for (String pair : text.isEmpty() ? new String[0] : text.split(",(?=[\\w-]+=)", -1)) {
                String[] parts = pair.split("=", 2);
                if (parts.length < 2 || !NAMES.contains(parts[0])) {
                    throw new BadOptionException(
                            "unknown option '" + pair + "'; write name=value with one of " + String.join(", ", NAMES));
                }
                boolean list = List.of("include", "exclude", "own").contains(parts[0]);
                values.merge(parts[0], parts[1], (earlier, later) -> list ? earlier + "," + later : later);
            }
        }

        boolean has(String name) {
            return values.containsKey(name);
        }

        Matcher get(String name, String fallback, String form, String expected) throws BadOptionException {
            String value = values.getOrDefault(name, fallback);
            Matcher matcher = Pattern.compile(form).matcher(value);
            if (!matcher.matches()) {
                throw new BadOptionException(name + "=" + value + ": expected " + expected);
            }
            return matcher;
        }
    }
}
