package dev.shortrace.cli.command;

import dev.shortrace.analysis.PlainText;
import dev.shortrace.cli.console.CommandException;
import dev.shortrace.cli.console.ExitStatus;
import dev.shortrace.cli.console.ProgressLine;
import dev.shortrace.cli.stream.Upload;
import dev.shortrace.connectors.kafka.KafkaAccess;
import dev.shortrace.connectors.kafka.TopicAdmin;
import dev.shortrace.connectors.kafka.TracePublisher;
import dev.shortrace.connectors.trace.file.TraceInput;
import dev.shortrace.job.options.KafkaOptions;
import dev.shortrace.job.options.TopicOptions;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code shortrace publish}. */
@Command(
        name = "publish",
        description = "Sends recorded traces to the events topic, for a job that is running or will be.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  shortrace publish --bootstrap-servers localhost:9092 traces/",
            "  shortrace publish --bootstrap-servers localhost:9092 --trace shop/42 a.std"
        })
public final class PublishCommand implements Callable<Integer> {
    @Mixin
    private InputOptions input;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private TopicOptions topics;

    @Option(
            names = "--trace",
            paramLabel = "ID",
            description = "The id of a single trace. The job analyses an id once. Default: the path as given.")
    private @Nullable String id;

    private final ProgressLine progress = new ProgressLine();

    @Override
    public Integer call() throws IOException {
        List<TraceInput> traces = input.traces();
        if (id != null && traces.size() > 1) {
            throw new CommandException(
                    ExitStatus.BAD_INPUT, "--trace names a single trace, and " + traces.size() + " were given");
        }
        KafkaAccess access = kafka.required();
        String topic = topics.topics().events();
        try (TopicAdmin admin = new TopicAdmin(access)) {
            admin.connect();
            admin.ensureEvents(topic);
        }
        int status = ExitStatus.OK;
        try (TracePublisher publisher = new TracePublisher(access, topic)) {
            for (TraceInput trace : traces) {
                String error = send(trace, publisher);
                if (error != null) {
                    System.err.println("shortrace: " + PlainText.of(trace.id() + ": " + error));
                    status = ExitStatus.BAD_INPUT;
                }
            }
            publisher.flush();
        }
        return status;
    }

    private @Nullable String send(TraceInput trace, TracePublisher publisher) throws IOException {
        TracePublisher.Trace target;
        try {
            target = publisher.begin(id == null ? trace.id() : id);
        } catch (IllegalArgumentException badId) {
            return badId.getMessage();
        }
        try {
            return Upload.send(trace, target, false, sent -> {
                progress.events(trace.id(), sent);
                return true;
            });
        } finally {
            progress.clear();
        }
    }
}
