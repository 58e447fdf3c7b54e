package io.twolane.serving.verify;

import io.twolane.database.Json;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;

/** The findings of each run that verified a feed, on their way from a worker to whoever asked. */
public final class Verifications {
    private static final String SAVE = """
            INSERT INTO serving.verification (feed, run_id, findings) VALUES (?, ?, ?)
            ON CONFLICT (feed, run_id) DO UPDATE SET findings = excluded.findings, verified_at = now()""";
    private static final String SWEEP =
            "DELETE FROM serving.verification WHERE verified_at < now() - interval '30 days'";
    private static final String FIND = "SELECT findings FROM serving.verification WHERE feed = ? AND run_id = ?";

    private final Jdbi jdbi;

    public Verifications(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    public void save(String feed, String runId, Verification findings) {
        jdbi.useHandle(handle -> {
            handle.execute(SAVE, feed, runId, Json.write(findings));
            handle.execute(SWEEP);
        });
    }

    /** A {@link Verification} as JSON. */
    public Optional<Verification> find(String feed, String runId) {
        return jdbi.withHandle(handle ->
                        handle.select(FIND, feed, runId).mapTo(String.class).findOne())
                .map(json -> Json.read(json, Verification.class));
    }
}
