package io.twolane.database;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Finds what makes a PostgreSQL server unfit for Twolane, before anything is stored in it. */
public final class PostgresCheck {
    private static final int MIN_VERSION = 14;
    private static final int POOLER_ROUNDS = 4;
    private static final String MAY_CREATE = "SELECT has_database_privilege(current_database(), 'CREATE')";
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    /** What the server says of itself and of the database. */
    record Server(int version, String encoding, boolean readOnly) {
        Optional<String> fault() {
            if (version < MIN_VERSION) {
                return Optional.of("it is version " + version + ", and Twolane needs " + MIN_VERSION + " or later");
            }
            if (!encoding.equals("UTF8")) {
                return Optional.of("the database's encoding is " + encoding
                        + ", and Twolane needs UTF8; create it with ENCODING 'UTF8' TEMPLATE template0");
            }
            return readOnly ? Optional.of("it is read-only; if it is a standby, name the primary") : Optional.empty();
        }
    }

    private PostgresCheck() {}

    /** Gives the first fault and its remedy, in one line. */
    public static Optional<String> fault(DatabaseAddress address) throws SQLException {
        DatabaseAddress impatient = address.withTimeout(TIMEOUT);
        try (Connection first = impatient.connect();
                Connection second = impatient.connect()) {
            return fault(first, second);
        }
    }

    static Optional<String> fault(Connection first, Connection second) throws SQLException {
        if (!haveOwnSessions(first, second)) {
            return Optional.of("a pooler in transaction or statement mode answers there, and Twolane needs LISTEN and"
                    + " session settings; connect directly, or use the pooler's session mode");
        }
        if (!ask(first, MAY_CREATE).equals("t")) {
            return Optional.of("the user may not create schemas; make it the database's owner, or GRANT CREATE ON"
                    + " DATABASE to it");
        }
        return new Server(
                        first.getMetaData().getDatabaseMajorVersion(),
                        ask(first, "SHOW server_encoding"),
                        ask(first, "SHOW transaction_read_only").equals("on"))
                .fault();
    }

    /**
     * A pooler lends a server process for one transaction. If it lends the one that came back last, both clients get
     * the same; if it takes turns, a client gets several.
     */
    private static boolean haveOwnSessions(Connection first, Connection second) throws SQLException {
        Set<String> ofFirst = processes(first);
        Set<String> ofSecond = processes(second);
        ofFirst.addAll(processes(first));
        return ofFirst.size() == 1 && ofSecond.size() == 1 && Collections.disjoint(ofFirst, ofSecond);
    }

    private static Set<String> processes(Connection connection) throws SQLException {
        Set<String> ids = new HashSet<>();
        for (int round = 0; round < POOLER_ROUNDS; round++) {
            ids.add(ask(connection, "SELECT pg_backend_pid()"));
        }
        return ids;
    }

    private static String ask(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(query)) {
            result.next();
            return result.getString(1);
        }
    }
}
