package drivers;

import java.util.Map;
import net.jodah.expiringmap.ExpiringMap;

/** One thread fills a map while another goes through its keys. */
public final class ExpiringMapIteration {

    public static void main(String[] args) throws Exception {
        Map<Integer, String> sessions = ExpiringMap.create();
        sessions.put(-1, "first");
        TwoThreads.together(
                round -> sessions.put(round, "session"),
                round -> sessions.keySet().forEach(String::valueOf));
        // The map's timer would keep the JVM running for a minute.
        System.exit(0);
    }
}
