package dev.shortrace.connectors.kafka;

import java.io.IOException;

/** Kafka could not do something now, and may be able to later with the same settings. */
public final class KafkaUnavailableException extends IOException {
    private static final long serialVersionUID = 1L;

    KafkaUnavailableException(String message) {
        super(message);
    }
}
