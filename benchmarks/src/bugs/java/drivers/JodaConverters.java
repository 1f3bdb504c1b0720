package drivers;

import java.util.Date;
import org.joda.time.Instant;

/** Two threads each convert their own {@code Date}. */
public final class JodaConverters {

    public static void main(String[] args) throws Exception {
        TwoThreads.together(round -> new Instant(new Date(round)));
    }
}
