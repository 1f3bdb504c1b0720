package drivers;

import io.vertx.core.json.JsonObject;
import io.vertx.ext.auth.jwt.impl.JWT;
import java.security.KeyStore;
import javax.crypto.spec.SecretKeySpec;

/** Two threads sign and check tokens with one key. */
public final class VertxTokens {

    public static void main(String[] args) throws Exception {
        char[] password = "example".toCharArray();
        KeyStore keys = KeyStore.getInstance("jceks");
        keys.load(null, password);
        keys.setKeyEntry("HS256", new SecretKeySpec(new byte[32], "HmacSHA256"), password, null);
        JWT tokens = new JWT(keys, password);
        TwoThreads.together(round ->
                tokens.decode(tokens.sign(new JsonObject().put("sub", "user" + round), new JsonObject())));
    }
}
