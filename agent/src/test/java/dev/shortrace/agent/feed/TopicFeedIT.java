package dev.shortrace.agent.feed;

import static dev.shortrace.agent.feed.RunningFeed.record;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortrace.agent.SaslBroker;
import dev.shortrace.connectors.kafka.TopicAdmin;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

@Timeout(600)
@ExtendWith(SaslBroker.Shared.class)
class TopicFeedIT {
    private static final String TOPIC = "feed.reports";

    @Test
    void theCommittedFindingsOfTheServiceArriveOnceTheTopicExists(SaslBroker broker) throws Exception {
        Properties kafka = new Properties();
        kafka.putAll(broker.client("PLAIN"));
        kafka.put("group.id", "of-the-service");
        try (RunningFeed feed = new RunningFeed(new ReportTopic(kafka, TOPIC, "shop"));
                TopicAdmin topics = new TopicAdmin(broker.access());
                Admin admin = broker.access().admin();
                Producer<byte[], byte[]> job = broker.access().producer(Map.of("transactional.id", "job"))) {
            assertThat(feed.nextWarning()).endsWith("topic feed.reports: there is no such topic");
            topics.ensureOutput(TOPIC);
            job.initTransactions();
            job.beginTransaction();
            send(job, "shop/1", record("suspect", "aborted"));
            job.abortTransaction();
            job.beginTransaction();
            send(job, "shopping/1", record("suspect", "of another service"));
            send(job, "shop/1", "nonsense");
            send(job, "shop/1", record("suspect", "x"));
            job.commitTransaction();
            assertThat(feed.nextFinding()).startsWith("suspect x ");

            feed.interrupt();
            job.beginTransaction();
            send(job, "shop/2", record("race", "x"));
            job.commitTransaction();
            assertThat(feed.nextFinding()).startsWith("race x ");
            assertThat(feed.warnings).singleElement().asString().startsWith("skipped offset 3 of topic feed.reports");
            assertThat(admin.listGroups().all().get()).isEmpty();
        }
    }

    @Test
    void aWrongSettingEndsTheFeedAndQuotesNoSecret(SaslBroker broker) throws Exception {
        Properties kafka = new Properties();
        kafka.putAll(broker.client("PLAIN"));
        kafka.put("sasl.jaas.config", "Module required password=a secret;");
        try (RunningFeed feed = new RunningFeed(new ReportTopic(kafka, TOPIC, "shop"))) {
            assertThat(feed.nextWarning())
                    .contains("no longer following", "sasl.jaas.config is malformed")
                    .doesNotContain("secret");
        }
    }

    private static void send(Producer<byte[], byte[]> producer, String trace, String value) throws Exception {
        producer.send(new ProducerRecord<>(TOPIC, trace.getBytes(UTF_8), value.getBytes(UTF_8)))
                .get();
    }
}
