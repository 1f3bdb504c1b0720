package dev.shortrace.connectors.kafka;

import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;

/** Says why a Kafka client failed, in words that quote no secret. */
public final class KafkaFailures {
    private KafkaFailures() {}

    public static String causeOf(Throwable thrown) {
        Throwable reason = thrown;
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        while (reason.getCause() != null && seen.add(reason) && !isSpecific(reason)) {
            reason = reason.getCause();
        }
        return describe(reason);
    }

    private static boolean isSpecific(Throwable failure) {
        return failure instanceof KafkaException && failure.getClass() != KafkaException.class;
    }

    private static String describe(Throwable reason) {
        if (reason instanceof TimeoutException) {
            return "no answer in time. Check the address, that the broker runs, and security.protocol";
        }
        for (StackTraceElement frame : reason.getStackTrace()) {
            // The JAAS parser quotes the word it stumbled on, which may be part of a password.
            if (frame.getClassName().endsWith(".JaasConfig")) {
                return "sasl.jaas.config is malformed. Its form is: LOGIN_MODULE required KEY=\"VALUE\" ...;";
            }
        }
        return reason.getMessage() == null || reason instanceof IOException ? reason.toString() : reason.getMessage();
    }
}
