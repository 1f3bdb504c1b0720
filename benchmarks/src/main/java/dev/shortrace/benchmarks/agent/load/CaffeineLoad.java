package dev.shortrace.benchmarks.agent.load;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.time.Duration;
import java.util.SplittableRandom;

/** A bounded, expiring, loading cache: skewed reads, with a write or a removal for every ten. */
final class CaffeineLoad implements Load {
    private static final int SIZE = 1000;

    private final LoadingCache<Integer, Value> cache = Caffeine.newBuilder()
            .maximumSize(SIZE)
            .expireAfterWrite(Duration.ofSeconds(1))
            .recordStats()
            .build(Value::new);

    @Override
    public void operate(int thread, SplittableRandom random) {
        int key = random.nextInt(1 + random.nextInt(4 * SIZE));
        switch (random.nextInt(20)) {
            case 0 -> cache.put(key, new Value(key));
            case 1 -> cache.invalidate(key);
            default -> Load.check(cache.get(key).key == key, "the value of the key");
        }
    }

    @Override
    public void finish(long operations) {
        cache.cleanUp();
        Load.check(cache.estimatedSize() <= SIZE, "a bounded cache");
        Load.check(cache.stats().requestCount() <= operations, "no more reads than operations");
    }

    /** The field is not final, so only the cache's own ordering makes it safe to read. */
    private static final class Value {
        int key;

        Value(int key) {
            this.key = key;
        }
    }
}
