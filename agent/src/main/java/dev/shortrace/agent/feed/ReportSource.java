package dev.shortrace.agent.feed;

import java.io.IOException;
import java.util.function.BiConsumer;

/** Where a feed's records come from. Only the feed's thread calls it. Its {@code toString} names it for the user. */
interface ReportSource extends AutoCloseable {
    /**
     * Passes on the records that are new, each with its place in words. An unchecked exception ends the feed.
     *
     * @return how long to wait before the next call, in milliseconds
     * @throws IOException if the records cannot be read now, but perhaps later
     */
    long read(BiConsumer<byte[], String> records) throws IOException;

    /** Says why the feed has ended, in words that quote no secret. */
    default String describe(Throwable failure) {
        return failure.toString();
    }

    @Override
    default void close() {}
}
