package dev.shortrace.benchmarks.stream;

import dev.shortrace.connectors.kafka.KafkaAccess;
import java.util.Map;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.serialization.SimpleStringSchema;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;

/**
 * The least that a Flink job can do with a topic of text events: it counts them, and writes the count exactly once at
 * the end marker. It has the real job's consumer settings and checkpoint interval, and no keyed state.
 *
 * <p>The arguments are the bootstrap servers, the input topic, the output topic, and whether to key the stream.
 */
public final class TrivialJob {
    static final String END_MARKER = "#!end";

    private TrivialJob() {}

    public static void main(String[] args) throws Exception {
        String servers = args[0];
        String output = args[2];
        KafkaSource<String> source = KafkaSource.<String>builder()
                .setProperties(new KafkaAccess(servers).consumerProperties(Map.of("group.id", output)))
                .setTopics(args[1])
                .setValueOnlyDeserializer(new SimpleStringSchema())
                .build();
        KafkaSink<String> sink = KafkaSink.<String>builder()
                .setBootstrapServers(servers)
                .setRecordSerializer(KafkaRecordSerializationSchema.<String>builder()
                        .setTopic(output)
                        .setValueSerializationSchema(new SimpleStringSchema())
                        .build())
                .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
                .setTransactionalIdPrefix(output)
                .setProperty("transaction.timeout.ms", "600000")
                .build();

        StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
        env.enableCheckpointing(1000);
        env.getConfig().enableObjectReuse();
        DataStream<String> lines = env.fromSource(source, WatermarkStrategy.noWatermarks(), "events");
        if (Boolean.parseBoolean(args[3])) {
            lines = lines.keyBy(line -> 0, Types.INT);
        }
        lines.flatMap(new Count()).sinkTo(sink);
        env.execute("trivial");
    }

    private static final class Count implements FlatMapFunction<String, String> {
        private static final long serialVersionUID = 1L;

        private long events;

        @Override
        public void flatMap(String line, Collector<String> out) {
            if (line.equals(END_MARKER)) {
                out.collect(Long.toString(events));
            } else {
                events++;
            }
        }
    }
}
