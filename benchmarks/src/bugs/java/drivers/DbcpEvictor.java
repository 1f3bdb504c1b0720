package drivers;

import java.sql.Connection;
import org.apache.commons.dbcp.PoolableConnectionFactory;
import org.apache.commons.pool.impl.GenericObjectPool;

/** One thread borrows and returns a connection, and another validates the idle ones. */
public final class DbcpEvictor {

    public static void main(String[] args) throws Exception {
        GenericObjectPool pool = new GenericObjectPool();
        pool.setTestWhileIdle(true);
        pool.setFactory(new PoolableConnectionFactory(IdleDatabase::connect, pool, null, "select 1", false, true));
        TwoThreads.inTurns(round -> ((Connection) pool.borrowObject()).close(), round -> pool.evict());
    }
}
