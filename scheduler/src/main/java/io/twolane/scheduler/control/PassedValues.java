package io.twolane.scheduler.control;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.scheduler.dag.Ids;
import io.twolane.scheduler.run.OutputEdits;
import io.twolane.scheduler.run.StoredOutputs;
import io.twolane.scheduler.run.TaskKey;
import io.twolane.scheduler.secret.SecretMasker;
import io.twolane.scheduler.secret.SensitiveKeys;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.StorableText;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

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

    /** Adds a value to a task that has ended. */
    public void add(TaskView task, String key, String value) {
        if (!Ids.isValid(key)) {
            throw SchedulerException.invalid("A key holds 1 to 200 letters, digits and the characters _ . -");
        }
        edit(task, values -> {
            if (values.putIfAbsent(key, StorableText.storable(value)) != null) {
                throw SchedulerException.conflict(
                        "The task '" + task.taskId() + "' has passed on '" + key + "' already");
            }
        });
    }

    public void replace(TaskView task, String key, String value) {
        edit(task, values -> {
            if (values.replace(key, StorableText.storable(value)) == null) {
                throw missing(task, key);
            }
        });
    }

    public void remove(TaskView task, String key) {
        edit(task, values -> {
            if (values.remove(key) == null) {
                throw missing(task, key);
            }
        });
    }

    /** Values are stored as they were passed, so this masks what a log would, and all of one with a sensitive key. */
    public Shown show(TaskView task, String key, Collection<String> secrets) {
        requireOwnValues(task);
        Selection selection = Selection.ALL
                .where("dag_id", task.dagId())
                .where("run_id", task.runId())
                .where("task_id", task.taskId())
                .where("map_index", task.mapIndex())
                .where("key", key);
        return store.read(session -> VALUES.first(session, selection, row -> {
                    SecretMasker masker = new SecretMasker();
                    masker.hide(secrets);
                    masker.hide(SensitiveKeys.values(row.json("conf")));
                    masker.hide(SensitiveKeys.values(
                            session.version(row.whole("version_id")).dag().params()));
                    PassedValueView entry = PassedValueView.read(row);
                    ObjectNode pair = Json.MAPPER.createObjectNode().put(entry.key(), masker.mask(row.text("value")));
                    return new Shown(
                            entry, SensitiveKeys.masked(pair).path(entry.key()).asText());
                }))
                .orElseThrow(() -> missing(task, key));
    }

    private void edit(TaskView asked, Consumer<Map<String, String>> change) {
        store.change(session -> {
            Dags.lock(session, asked.dagId());
            TaskView task = TaskLists.get(session, asked.dagId(), asked.runId(), asked.taskId(), asked.mapIndex());
            requireOwnValues(task);
            if (!task.state().isTerminal()) {
                throw SchedulerException.conflict(
                        "The task '" + task.taskId() + "' has not ended, and would replace the value when it does");
            }
            TaskKey key = new TaskKey(task.runKey(), task.taskId(), task.mapIndex());
            Map<String, String> values = OutputEdits.read(session, key);
            int most = Math.max(StoredOutputs.MAX_SHORT, size(values));
            change.accept(values);
            if (size(values) > most) {
                throw SchedulerException.invalid("This task can pass on at most " + most + " characters");
            }
            OutputEdits.write(session, key, values);
            boolean gathered = key.isItem()
                    && TaskLists.get(session, task.dagId(), task.runId(), task.taskId(), TaskKey.WHOLE)
                            .state()
                            .isTerminal();
            if (gathered && !OutputEdits.gatherAgain(session, TaskKey.whole(key.run(), key.taskId()))) {
                throw SchedulerException.invalid("The items of '" + task.taskId() + "' would pass on too much");
            }
        });
    }

    private static void requireOwnValues(TaskView task) {
        if (task.items() > 0) {
            throw SchedulerException.notFound(
                    "The task '" + task.taskId() + "' is mapped; name an item by its map_index");
        }
    }

    private static int size(Map<String, String> values) {
        return values.entrySet().stream()
                .mapToInt(entry -> entry.getKey().length() + entry.getValue().length())
                .sum();
    }

    private static SchedulerException missing(TaskView task, String key) {
        return SchedulerException.notFound("The task '" + task.taskId() + "' has passed on no '" + key + "'");
    }
}
