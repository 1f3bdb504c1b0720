package drivers;

import org.apache.commons.codec.binary.Base64;

/** Two threads encode with one {@code Base64}. */
public final class CodecBase64 {

    public static void main(String[] args) throws Exception {
        Base64 encoder = new Base64();
        TwoThreads.together(round -> encoder.encode(new byte[] {1, 2, 3, (byte) round}));
    }
}
