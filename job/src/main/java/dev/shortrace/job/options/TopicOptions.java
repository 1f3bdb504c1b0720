package dev.shortrace.job.options;

import dev.shortrace.connectors.kafka.Topics;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The topics' names. */
public final class TopicOptions {
    @Option(names = "--events-topic", paramLabel = "TOPIC", description = "Default: shortrace.events.")
    private String events = Topics.DEFAULT.events();

    @Option(names = "--reports-topic", paramLabel = "TOPIC", description = "Default: shortrace.reports.")
    private String reports = Topics.DEFAULT.reports();

    @Option(names = "--dead-letter-topic", paramLabel = "TOPIC", description = "Default: shortrace.dead-letters.")
    private String deadLetters = Topics.DEFAULT.deadLetters();

    @Spec
    private CommandSpec command;

    public Topics topics() {
        try {
            return new Topics(events, reports, deadLetters);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), e.getMessage());
        }
    }
}
