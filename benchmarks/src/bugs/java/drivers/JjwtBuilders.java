package drivers;

import io.jsonwebtoken.Jwts;

/** Two threads each build their own token. */
public final class JjwtBuilders {

    public static void main(String[] args) throws Exception {
        TwoThreads.together(round -> Jwts.builder().subject("user" + round).compact());
    }
}
