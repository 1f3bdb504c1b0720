package dev.shortrace.benchmarks.agent.load;

import java.time.Duration;
import java.util.SplittableRandom;
import org.apache.commons.pool2.BasePooledObjectFactory;
import org.apache.commons.pool2.PooledObject;
import org.apache.commons.pool2.impl.DefaultPooledObject;
import org.apache.commons.pool2.impl.GenericObjectPool;
import org.apache.commons.pool2.impl.GenericObjectPoolConfig;

/** A pool with fewer objects than threads, an evictor, and an object invalidated now and then. */
final class PoolLoad implements Load {
    private final GenericObjectPool<int[]> pool;

    PoolLoad() {
        GenericObjectPoolConfig<int[]> config = new GenericObjectPoolConfig<>();
        config.setMaxTotal(LoadProcess.THREADS - 1);
        config.setTestOnBorrow(true);
        config.setTestWhileIdle(true);
        config.setTimeBetweenEvictionRuns(Duration.ofMillis(20));
        config.setJmxEnabled(false);
        pool = new GenericObjectPool<>(new Factory(), config);
    }

    @Override
    public void operate(int thread, SplittableRandom random) throws Exception {
        int[] users = pool.borrowObject();
        Load.check(++users[0] == 1, "one user at a time");
        users[0]--;
        if (random.nextInt(100) == 0) {
            pool.invalidateObject(users);
        } else {
            pool.returnObject(users);
        }
    }

    @Override
    public void finish(long operations) {
        Load.check(pool.getBorrowedCount() == operations, "a borrow for each operation");
        pool.close();
    }

    private static final class Factory extends BasePooledObjectFactory<int[]> {
        @Override
        public int[] create() {
            return new int[1];
        }

        @Override
        public PooledObject<int[]> wrap(int[] object) {
            return new DefaultPooledObject<>(object);
        }
    }
}
