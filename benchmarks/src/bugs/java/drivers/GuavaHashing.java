package drivers;

import com.google.common.hash.Hashing;

/** Two threads hash with one of the ready-made hash functions. */
public final class GuavaHashing {

    public static void main(String[] args) throws Exception {
        TwoThreads.together(round -> Hashing.sha256().hashBytes(new byte[] {(byte) round}));
    }
}
