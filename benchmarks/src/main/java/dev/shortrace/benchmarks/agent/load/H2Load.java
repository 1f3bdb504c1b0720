package dev.shortrace.benchmarks.agent.load;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Transfers between accounts in an in-memory database, each a transaction of two updates and a query. */
final class H2Load implements Load {
    private static final int ACCOUNTS = 1000;

    private final List<Connection> connections = new ArrayList<>();

    H2Load() throws SQLException {
        for (int i = 0; i < LoadProcess.THREADS; i++) {
            connections.add(DriverManager.getConnection("jdbc:h2:mem:bank;LOCK_TIMEOUT=600000"));
        }
        try (Statement statement = connections.get(0).createStatement()) {
            statement.execute("create table account(id int primary key, balance bigint, transfers bigint)");
            statement.execute("insert into account select x - 1, 0, 0 from system_range(1, " + ACCOUNTS + ")");
        }
        for (Connection connection : connections) {
            connection.setAutoCommit(false);
        }
    }

    @Override
    public void operate(int thread, SplittableRandom random) throws SQLException {
        Connection connection = connections.get(thread);
        int from = random.nextInt(ACCOUNTS - 1);
        try (PreparedStatement update = connection.prepareStatement(
                        "update account set balance = balance + ?, transfers = transfers + 1 where id = ?");
                PreparedStatement query = connection.prepareStatement("select transfers from account where id = ?")) {
            // Rows are locked in the order of their ids, so there is no deadlock.
            add(update, from, -5);
            add(update, random.nextInt(from + 1, ACCOUNTS), 5);
            query.setInt(1, from);
            try (ResultSet row = query.executeQuery()) {
                Load.check(row.next() && row.getLong(1) > 0, "the transaction's own update");
            }
        }
        connection.commit();
    }

    @Override
    public void finish(long operations) throws SQLException {
        try (Statement statement = connections.get(0).createStatement();
                ResultSet sums = statement.executeQuery("select sum(balance), sum(transfers) from account")) {
            Load.check(sums.next() && sums.getLong(1) == 0, "no money made or lost");
            Load.check(sums.getLong(2) == 2 * operations, "two updates for each operation");
        }
        for (Connection connection : connections) {
            connection.close();
        }
    }

    private static void add(PreparedStatement update, int account, int amount) throws SQLException {
        update.setInt(1, amount);
        update.setInt(2, account);
        Load.check(update.executeUpdate() == 1, "one row updated");
    }
}
