package io.twolane.serving.declaration;

import io.twolane.config.ConfigException;
import io.twolane.database.Database;
import io.twolane.database.Json;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Texts that wait for a worker's check with Spark. A check changes nothing, so none is claimed: the first answer counts. */
public final class SourceChecks {
    /** Signalled when a check is asked for, and when it is answered. */
    public static final String CHANNEL = "twolane_source_checks";

    private static final String ASK = """
            INSERT INTO serving.source_check (id, file, source, trusted_source, deadline)
            VALUES (:id, :file, :source, :trusted, now() + :millis * interval '1 ms')""";

    /** These were left by a server that died while it waited. */
    private static final String SWEEP = "DELETE FROM serving.source_check WHERE deadline < now() - interval '1 minute'";

    private static final String NEXT =
            "SELECT * FROM serving.source_check WHERE outcome IS NULL AND deadline > now() ORDER BY deadline LIMIT 1";
    private static final String ANSWER = "UPDATE serving.source_check SET outcome = ? WHERE id = ? AND outcome IS NULL";
    private static final String OUTCOME =
            "SELECT outcome FROM serving.source_check WHERE id = ? AND outcome IS NOT NULL";
    private static final String REMOVE = "DELETE FROM serving.source_check WHERE id = ?";

    /** {@code trustedSource} is the operator's own text of the feed, if there is one. */
    public record Check(
            UUID id, String file, String source, @Nullable String trustedSource) {}

    /** The feed's types, or else the line and the reason of its fault. */
    public record Outcome(@Nullable FeedTypes types, int line, String reason) {
        public static Outcome passed(FeedTypes types) {
            return new Outcome(types, 0, "");
        }

        public static Outcome failed(ConfigException fault) {
            return new Outcome(null, fault.place().line(), fault.reason());
        }
    }

    private final Jdbi jdbi;

    public SourceChecks(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    public void ask(Check check, Duration timeLimit) {
        jdbi.useTransaction(handle -> {
            handle.execute(SWEEP);
            handle.createUpdate(ASK)
                    .bind("id", check.id())
                    .bind("file", check.file())
                    .bind("source", check.source())
                    .bind("trusted", check.trustedSource())
                    .bind("millis", timeLimit.toMillis())
                    .execute();
            Database.signal(handle, CHANNEL);
        });
    }

    public Optional<Check> next() {
        return jdbi.withHandle(handle -> handle.createQuery(NEXT)
                .map((row, context) -> new Check(
                        row.getObject("id", UUID.class),
                        row.getString("file"),
                        row.getString("source"),
                        row.getString("trusted_source")))
                .findOne());
    }

    public void answer(UUID id, Outcome outcome) {
        jdbi.useTransaction(handle -> {
            handle.execute(ANSWER, Json.write(outcome), id);
            Database.signal(handle, CHANNEL);
        });
    }

    public Optional<Outcome> outcome(UUID id) {
        return jdbi.withHandle(
                        handle -> handle.select(OUTCOME, id).mapTo(String.class).findOne())
                .map(text -> Json.read(text, Outcome.class));
    }

    public void remove(UUID id) {
        jdbi.useHandle(handle -> handle.execute(REMOVE, id));
    }
}
