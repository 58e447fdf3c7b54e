package io.twolane.scheduler.control;

import io.twolane.scheduler.dag.Ids;
import io.twolane.scheduler.secret.SensitiveKeys;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.StorableText;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The variables that DAGs share. Only a task gets a sensitive value back. */
public final class Variables {
    /** A value must fit into one environment variable, even as four bytes a character. */
    private static final int MAX_LENGTH = 30_000;

    /** Sorting by the value must tell no more than reading it does. */
    private static final PagedQuery VARIABLES =
            new PagedQuery("""
            SELECT id, key, shown AS _val, description, false AS is_encrypted, '' AS team_name FROM scheduler.variable
            """, List.of("id", "key", "_val", "description", "is_encrypted", "team_name"), "id");

    private static final String CREATE = """
            INSERT INTO scheduler.variable (key, value, shown, description) VALUES (:key, :value, :shown, :description)
            ON CONFLICT DO NOTHING
            """;

    private static final String UPDATE = """
            UPDATE scheduler.variable
            SET value = CASE WHEN :value <> shown THEN :value ELSE value END, shown = coalesce(:shown, shown),
                description = nullif(coalesce(:description, description), '')
            WHERE key = :key
            """;

    private static final String DELETE = "DELETE FROM scheduler.variable WHERE key = :key";
    private static final String VALUES = "SELECT key, value FROM scheduler.variable WHERE key = ANY(:keys)";

    private final SchedulerStore store;

    public Variables(SchedulerStore store) {
        this.store = store;
    }

    public Page<VariableView> list(Selection selection) {
        return store.read(session -> VARIABLES.page(session, selection, Variables::read));
    }

    public Optional<VariableView> find(String key) {
        return store.read(session -> VARIABLES.first(session, Selection.ALL.where("key", key), Variables::read));
    }

    public VariableView get(String key) {
        return find(key).orElseThrow(() -> SchedulerException.notFound("There is no variable '" + key + "'"));
    }

    public VariableView create(String key, String value, @Nullable String description) {
        if (!write(CREATE, key, value, description)) {
            throw SchedulerException.conflict("There is already a variable '" + key + "'");
        }
        return get(key);
    }

    /** What is null stays as it is. So does a value that is sent back as it was shown, with its mask. */
    public VariableView update(String key, @Nullable String value, @Nullable String description) {
        write(UPDATE, get(key).key(), value, description);
        return get(key);
    }

    public void delete(String key) {
        String known = get(key).key();
        store.change(session -> session.update(DELETE).bind("key", known).execute());
    }

    /** The values of those that are set, unmasked, by key. */
    public Map<String, String> values(Collection<String> keys) {
        return store.read(session -> session.query(VALUES)
                .bindArray("keys", String.class, keys)
                .map(ResultRow.mapper(row -> Map.entry(row.text("key"), row.text("value"))))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** Refuses what cannot be stored. */
    public static void check(String key, @Nullable String value) {
        if (!Ids.isValid(key)) {
            throw SchedulerException.invalid("The key of a variable " + Ids.RULE);
        }
        if (value != null && (value.length() > MAX_LENGTH || value.indexOf('\0') >= 0)) {
            throw SchedulerException.invalid(
                    "The variable '" + key + "' holds at most " + MAX_LENGTH + " characters, and no NUL");
        }
    }

    private boolean write(String sql, String key, @Nullable String value, @Nullable String description) {
        check(key, value);
        return store.inTransaction(session -> session.update(sql)
                        .bind("key", key)
                        .bind("value", value)
                        .bind("shown", value == null ? null : SensitiveKeys.masked(key, value))
                        .bind("description", description == null ? null : StorableText.storable(description))
                        .execute())
                == 1;
    }

    private static VariableView read(ResultRow row) throws SQLException {
        return new VariableView(row.text("key"), row.text("_val"), row.textOrNull("description"));
    }
}
