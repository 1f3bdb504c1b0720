package drivers;

import org.apache.commons.dbcp.PoolingConnection;
import org.apache.commons.pool.impl.GenericKeyedObjectPool;

/** One thread prepares statements, and another validates the idle ones. */
public final class DbcpStatementPool {

    public static void main(String[] args) throws Exception {
        GenericKeyedObjectPool statements = new GenericKeyedObjectPool(null);
        statements.setTestWhileIdle(true);
        PoolingConnection connection = new PoolingConnection(IdleDatabase.connect(), statements);
        statements.setFactory(connection);
        connection.prepareStatement("select 0").close();
        TwoThreads.inTurns(
                round -> statements.evict(),
                round -> connection.prepareStatement("select " + round).close());
    }
}
