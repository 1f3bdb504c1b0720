package drivers;

import de.undercouch.bson4jackson.BsonFactory;
import de.undercouch.bson4jackson.BsonParser;
import java.io.ByteArrayInputStream;

/** Two threads each parse their own BSON document. */
public final class BsonStrings {
    /** The document <code>{"k": "v"}</code>. */
    private static final byte[] DOCUMENT = {14, 0, 0, 0, 2, 'k', 0, 2, 0, 0, 0, 'v', 0, 0};

    public static void main(String[] args) throws Exception {
        TwoThreads.together(round -> {
            try (BsonParser parser = new BsonFactory().createJsonParser(new ByteArrayInputStream(DOCUMENT))) {
                while (parser.nextToken() != null) {
                    parser.getText();
                }
            }
        });
    }
}
