package dev.shortrace.connectors.kafka;

import java.io.IOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;

/** Says why a Kafka client failed, in words that quote no secret, and whether to try again. */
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

    /**
     * Whether waiting can mend the failure, as it can when Kafka or a token server is down or still starting. A wrong
     * property, password or permission stays wrong.
     */
    public static boolean mayPass(Throwable thrown) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable reason = thrown; reason != null && seen.add(reason); reason = reason.getCause()) {
            // A broker's name may be missing from the DNS for as long as the broker is down.
            boolean unresolved = reason instanceof ConfigException
                    && String.valueOf(reason.getMessage()).startsWith("No resolvable bootstrap");
            if (unresolved
                    || reason instanceof RetriableException
                    || reason instanceof InvalidReplicationFactorException
                    || reason instanceof SocketException
                    || reason instanceof SocketTimeoutException
                    || reason instanceof UnknownHostException) {
                return true;
            }
        }
        return false;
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
