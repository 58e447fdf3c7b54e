package io.twolane.scheduler.control;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.scheduler.secret.SecretMasker;
import io.twolane.scheduler.secret.SensitiveKeys;
import io.twolane.scheduler.store.SchedulerStore;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** The values that tasks have passed on to later ones. */
public final class PassedValues {
    private static final PagedQuery VALUES = new PagedQuery(
            """
            SELECT run.dag_id, run.run_id, task.task_id, task.map_index, passed.key, passed.value,
                coalesce(task.ended_at, task.started_at, run.queued_at) AS passed_at,
                run.logical_date, run.run_after, run.conf, run.version_id
            FROM scheduler.task JOIN scheduler.run ON run.id = task.run,
                json_each_text(CAST(task.outputs AS json)) AS passed
            WHERE task.outputs IS NOT NULL AND task.items = 0
            """,
            List.of("dag_id", "run_id", "task_id", "map_index", "key", "logical_date", "run_after"),
            "dag_id, task_id, run_id, map_index, key");

    /** A value that is fit to show. */
    public record Shown(PassedValueView entry, String value) {}

    private final SchedulerStore store;

    public PassedValues(SchedulerStore store) {
        this.store = store;
    }

    public Page<PassedValueView> list(Selection selection) {
        return store.read(session -> VALUES.page(session, selection, PassedValueView::read));
    }

    /** Values are stored as they were passed, so this masks what a log would, and all of one with a sensitive key. */
    public Optional<Shown> show(Selection selection, Collection<String> secrets) {
        return store.read(session -> VALUES.first(session, selection, row -> {
            SecretMasker masker = new SecretMasker();
            masker.hide(secrets);
            masker.hide(SensitiveKeys.values(row.json("conf")));
            masker.hide(SensitiveKeys.values(
                    session.version(row.whole("version_id")).dag().params()));
            PassedValueView entry = PassedValueView.read(row);
            ObjectNode pair = Json.MAPPER.createObjectNode().put(entry.key(), masker.mask(row.text("value")));
            return new Shown(entry, SensitiveKeys.masked(pair).path(entry.key()).asText());
        }));
    }
}
