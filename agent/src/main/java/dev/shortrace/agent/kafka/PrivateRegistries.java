package dev.shortrace.agent.kafka;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Security;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.security.auth.callback.CallbackHandler;
import javax.security.sasl.SaslClient;
import javax.security.sasl.SaslClientFactory;
import javax.security.sasl.SaslException;
import org.apache.kafka.common.metrics.Metrics;
import org.jspecify.annotations.Nullable;

/**
 * What the agent's Kafka client calls in place of the JVM's registries; see {@link ClientIsolation}. Each method has the
 * name and the signature of the one that it replaces.
 */
public final class PrivateRegistries {
    private static final List<Provider> PROVIDERS = new CopyOnWriteArrayList<>();

    private PrivateRegistries() {}

    public static int addProvider(Provider provider) {
        PROVIDERS.add(provider);
        return PROVIDERS.size();
    }

    /**
     * Looks among the client's own providers, and then among the JVM's, which have PLAIN and GSSAPI. It leaves the class
     * {@code Sasl} alone, because that starts {@code java.util.logging}.
     */
    public static @Nullable SaslClient createSaslClient(
            String[] mechanisms,
            @Nullable String authorizationId,
            String protocol,
            String server,
            Map<String, ?> properties,
            CallbackHandler callbacks)
            throws SaslException {
        List<Provider> providers = new ArrayList<>(PROVIDERS);
        providers.addAll(List.of(Security.getProviders()));
        for (String mechanism : mechanisms) {
            for (Provider provider : providers) {
                Provider.Service service = provider.getService("SaslClientFactory", mechanism);
                if (service != null && !isDisabled(mechanism)) {
                    return factory(service)
                            .createSaslClient(
                                    new String[] {mechanism}, authorizationId, protocol, server, properties, callbacks);
                }
            }
        }
        return null;
    }

    /** The agent's clients have no MBeans. */
    public static void registerAppInfo(String prefix, String id, Metrics metrics, long nowMillis) {}

    public static void unregisterAppInfo(String prefix, String id, Metrics metrics) {}

    private static boolean isDisabled(String mechanism) {
        String disabled = Security.getProperty("jdk.sasl.disabledMechanisms");
        return disabled != null && List.of(disabled.strip().split("\\s*,\\s*")).contains(mechanism);
    }

    private static SaslClientFactory factory(Provider.Service service) throws SaslException {
        try {
            return (SaslClientFactory) service.newInstance(null);
        } catch (NoSuchAlgorithmException e) {
            throw new SaslException("cannot create a client for " + service.getAlgorithm(), e);
        }
    }
}
