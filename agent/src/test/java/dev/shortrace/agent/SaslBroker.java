package dev.shortrace.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import dev.shortrace.broker.EmbeddedBroker;
import dev.shortrace.connectors.kafka.KafkaAccess;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.RsaJsonWebKey;
import org.jose4j.jwk.RsaJwkGenerator;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.jwt.JwtClaims;
import org.jose4j.lang.JoseException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** A real broker that asks for PLAIN, SCRAM or OAuth, with a token server beside it. All tests of a run share one. */
public final class SaslBroker implements AutoCloseable {
    static final String PASSWORD = "correcthorse";
    static final String ALLOWED_URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";

    private static final String SECURITY = "org.apache.kafka.common.security.";
    private static final String USER = " required username=\"shop\" password=\"" + PASSWORD + "\"";
    private static final String PLAIN = SECURITY + "plain.PlainLoginModule" + USER;
    private static final String SCRAM = SECURITY + "scram.ScramLoginModule" + USER;
    private static final String OAUTH = SECURITY + "oauthbearer.OAuthBearerLoginModule required";

    private final HttpServer tokens;
    private final EmbeddedBroker broker;

    /** Gives the broker to a test's method that has a parameter of its type. */
    public static final class Shared implements ParameterResolver {
        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return parameter.getParameter().getType() == SaslBroker.class;
        }

        @Override
        public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
            return context.getRoot().getStore(ExtensionContext.Namespace.GLOBAL).getOrComputeIfAbsent(SaslBroker.class);
        }
    }

    SaslBroker() throws Exception {
        Path folder = Files.createTempDirectory(Jvm.locationOf(Jvm.class).getParent(), "broker");
        RsaJsonWebKey key = RsaJwkGenerator.generateJwk(2048);
        key.setKeyId("test");
        String keys = Files.writeString(folder.resolve("keys.json"), new JsonWebKeySet(key).toJson())
                .toUri()
                .toString();
        tokens = tokenServer(key);
        System.setProperty(ALLOWED_URLS, keys);
        Map<String, String> settings = new HashMap<>();
        settings.put("listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.put("sasl.enabled.mechanisms", "PLAIN,SCRAM-SHA-512,OAUTHBEARER");
        settings.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
        settings.put("sasl.oauthbearer.jwks.endpoint.url", keys);
        settings.put("auto.create.topics.enable", "false");
        settings.put("listener.name.client.plain.sasl.jaas.config", PLAIN + " user_shop=\"" + PASSWORD + "\";");
        settings.put("listener.name.client.scram-sha-512.sasl.jaas.config", SCRAM + ";");
        settings.put("listener.name.client.oauthbearer.sasl.jaas.config", OAUTH + ";");
        settings.put(
                "listener.name.client.oauthbearer.sasl.server.callback.handler.class",
                SECURITY + "oauthbearer.OAuthBearerValidatorCallbackHandler");
        broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, settings);
        try (Admin admin = access().admin()) {
            ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
            admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion("shop", scram, PASSWORD)))
                    .all()
                    .get();
        }
    }

    public KafkaAccess access() {
        return new KafkaAccess(broker.access().bootstrapServers(), client("PLAIN"));
    }

    /** The properties of a client that logs in with this mechanism. */
    public Map<String, String> client(String mechanism) {
        Map<String, String> properties = new HashMap<>();
        properties.put("bootstrap.servers", broker.access().bootstrapServers());
        properties.put("security.protocol", "SASL_PLAINTEXT");
        properties.put("sasl.mechanism", mechanism);
        properties.put("sasl.jaas.config", (mechanism.equals("PLAIN") ? PLAIN : SCRAM) + ";");
        if (mechanism.equals("OAUTHBEARER")) {
            properties.put("sasl.jaas.config", OAUTH + " clientId=\"shop\" clientSecret=\"" + PASSWORD + "\";");
            properties.put("sasl.oauthbearer.token.endpoint.url", tokenUrl());
            properties.put(
                    "sasl.login.callback.handler.class", SECURITY + "oauthbearer.OAuthBearerLoginCallbackHandler");
        }
        return properties;
    }

    String tokenUrl() {
        return "http://127.0.0.1:" + tokens.getAddress().getPort() + "/token";
    }

    @Override
    public void close() {
        broker.close();
        tokens.stop(0);
    }

    private static HttpServer tokenServer(RsaJsonWebKey key) throws IOException, JoseException {
        JwtClaims claims = new JwtClaims();
        claims.setSubject("shop");
        claims.setIssuedAtToNow();
        claims.setExpirationTimeMinutesInTheFuture(120);
        JsonWebSignature token = new JsonWebSignature();
        token.setPayload(claims.toJson());
        token.setKey(key.getPrivateKey());
        token.setKeyIdHeaderValue(key.getKeyId());
        token.setAlgorithmHeaderValue("RS256");
        byte[] answer = ("{\"access_token\":\"" + token.getCompactSerialization() + "\"}").getBytes(UTF_8);
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/token", exchange -> {
            exchange.sendResponseHeaders(200, answer.length);
            try (OutputStream body = exchange.getResponseBody()) {
                body.write(answer);
            }
        });
        server.start();
        return server;
    }
}
