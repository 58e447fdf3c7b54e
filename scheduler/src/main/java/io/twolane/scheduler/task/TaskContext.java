package io.twolane.scheduler.task;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.Home;
import io.twolane.config.YamlNode;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one attempt can read and do. Safe to use from any thread. */
public interface TaskContext {
    /** The task as written in the DAG version that the run began with. */
    YamlNode task();

    Attempt attempt();

    Home home();

    /** The DAG's {@code timezone}. */
    default ZoneId zone() {
        return ZoneOffset.UTC;
    }

    /** The DAG's {@code params} under the run's {@code conf}, as a JSON object. */
    JsonNode params();

    /**
     * The run's values by name, to bind or to export: {@code dag_id}, {@code run_id}, {@code task_id},
     * {@code try_number}, {@code ds} (a LocalDate), {@code logical_date}, {@code data_interval_start} and
     * {@code data_interval_end} (Instants), {@code param_<key>} (String, Long, BigDecimal, Boolean or null; lists and
     * objects as JSON text), {@code date_<name>} (LocalDate, Instant, String, Long or null), {@code var_<key>} and
     * {@code value_<task>_<key>}.
     */
    Map<String, @Nullable Object> variables();

    /** Adds a line to the attempt's log. Secrets are masked, and this never waits for the database. */
    default void log(String line) {
        write(line + "\n");
    }

    /** Adds text to the log as it is, with or without line ends. */
    void write(String text);

    /** Keeps a small value, which later tasks of the run get as {@code value_<task>_<key>} if this one succeeds. */
    void put(String key, String value);

    /** A named secret. Fails the attempt, saying where to put it, if there is none. */
    String secret(String name);

    /** A named connection's URL. Fails the attempt, saying where to put it, if there is none. */
    String connection(String name);

    /** Whether the attempt has to end: timed out, cancelled, paused as a service, fenced, or its worker is stopping. */
    boolean isStopped();

    /** Closes the hook, on another thread, when the attempt has to end; at once if it already has to. */
    void onStop(AutoCloseable hook);

    /** Waits until the attempt has to end. */
    void awaitStop() throws InterruptedException;
}
