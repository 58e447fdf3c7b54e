package io.twolane.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.config.Home;
import io.twolane.database.Database;
import io.twolane.database.DatabaseAddress;
import io.twolane.database.Json;
import io.twolane.scheduler.control.AttemptView;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.control.TaskView;
import io.twolane.scheduler.control.TriggerRequest;
import io.twolane.scheduler.dag.DagSources;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.SchedulerTiming;
import io.twolane.testing.TestPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** A database and a home, and any number of servers and workers on them, each with its own connections. */
final class Cluster implements AutoCloseable {
    /** Leases long enough that a busy machine loses none. */
    static final SchedulerTiming QUICK = new SchedulerTiming(
            Duration.ofSeconds(15), Duration.ofMillis(100), Duration.ofMinutes(1), Duration.ofSeconds(10));

    static final SchedulerTiming SHORT_LEASE = new SchedulerTiming(
            Duration.ofSeconds(3), Duration.ofMillis(100), Duration.ofMinutes(1), Duration.ofSeconds(10));

    final DatabaseAddress address = TestPostgres.newDatabase();
    final Database database = new Database(address, 4);
    final Scheduler scheduler = new Scheduler(database);
    final Gate gate = new Gate();
    final Map<String, String> environment = new HashMap<>(Map.of("PATH", System.getenv("PATH")));
    final Home home;
    volatile DagSources generated = DagSources.NONE;

    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final SchedulerTiming timing;
    private SchedulerServer lastServer;

    Cluster(Path folder) {
        this(folder, QUICK);
    }

    Cluster(Path folder, SchedulerTiming timing) {
        this.home = new Home(folder);
        this.timing = timing;
        closers.push(database::close);
    }

    static ConditionFactory await() {
        return Awaitility.await()
                .atMost(Duration.ofMinutes(3))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20));
    }

    static TriggerRequest conf(String json) {
        return TriggerRequest.manual().withConf(Json.read(json, ObjectNode.class));
    }

    /** Starts one server and one worker. */
    Cluster start() {
        server();
        worker(8);
        return this;
    }

    SchedulerServer server() {
        return server(address, home);
    }

    SchedulerServer server(DatabaseAddress through, Home itsHome) {
        SchedulerServer server =
                new SchedulerServer(connect(through), itsHome, environment, List.of(gate), () -> generated, timing);
        closers.push(server::close);
        server.start();
        lastServer = server;
        return server;
    }

    SchedulerWorker worker(int slots) {
        return worker(address, slots);
    }

    SchedulerWorker worker(DatabaseAddress through, int slots) {
        SchedulerWorker worker = new SchedulerWorker(connect(through), home, environment, slots, List.of(gate), timing);
        closers.push(worker::close);
        worker.start();
        return worker;
    }

    /** Sets the scheduler's clock, which runs on from there. */
    void setClock(String instant) {
        Duration offset = Duration.between(Instant.now(), Instant.parse(instant));
        execute("CREATE OR REPLACE FUNCTION scheduler.clock() RETURNS timestamptz LANGUAGE sql STABLE"
                + " RETURN statement_timestamp() + interval '" + offset.toMillis() + " ms'");
    }

    void execute(String sql) {
        database.jdbi().useHandle(handle -> handle.execute(sql));
    }

    long count(String sql) {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery(sql).mapTo(Long.class).one());
    }

    /** Writes a file of the home, all at once. */
    Path write(String name, String text) {
        Path file = home.root().resolve(name);
        try {
            Files.createDirectories(file.getParent());
            Path draft = Files.writeString(Files.createTempFile(home.root(), ".", ""), text);
            return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes a DAG file, and has it loaded if a server was started. */
    void dag(String id, String yaml) {
        write("dags/" + id + ".yaml", yaml);
        if (lastServer != null) {
            lastServer.refresh();
            assertThat(scheduler.dags().importErrors()).isEmpty();
        }
    }

    RunView trigger(String dagId) {
        return scheduler.runs().trigger(dagId, TriggerRequest.manual());
    }

    /** Loads a DAG, triggers it and waits for the run to end. */
    RunView run(String id, String yaml) {
        return run(id, yaml, TriggerRequest.manual());
    }

    RunView run(String id, String yaml, TriggerRequest trigger) {
        dag(id, yaml);
        return awaitEnd(scheduler.runs().trigger(id, trigger));
    }

    RunView awaitEnd(RunView run) {
        return await().until(() -> current(run), now -> now.state().isTerminal());
    }

    void awaitSuccess(RunView run) {
        assertThat(awaitEnd(run).state()).as("%s", states(run)).isEqualTo(RunState.SUCCESS);
    }

    TaskView awaitTask(RunView run, String taskId, TaskState state) {
        return await().until(() -> task(run, taskId), task -> task.state() == state);
    }

    RunView current(RunView run) {
        return scheduler.runs().get(run.dagId(), run.runId());
    }

    /** A DAG's runs in the order in which they were made. */
    List<RunView> runs(String dagId) {
        return scheduler.runs().list(Selection.ALL.where("dag_id", dagId)).items();
    }

    List<RunView> awaitSuccesses(String dagId, int count) {
        return await().until(
                        () -> runs(dagId),
                        runs -> runs.size() >= count && runs.stream().allMatch(run -> run.state() == RunState.SUCCESS));
    }

    TaskView task(RunView run, String taskId) {
        return scheduler.tasks().get(run.dagId(), run.runId(), taskId);
    }

    Map<String, TaskState> states(RunView run) {
        return scheduler.tasks().ofRun(run.dagId(), run.runId()).stream()
                .collect(Collectors.toMap(TaskView::taskId, TaskView::state));
    }

    List<AttemptView> attempts(RunView run, String taskId) {
        return scheduler.tasks().attempts(run.dagId(), run.runId(), taskId);
    }

    /** The log of the task's last try. */
    String log(RunView run, String taskId) {
        int last = task(run, taskId).tryNumber();
        return last == 0
                ? ""
                : scheduler.logs().readAll(task(run, taskId), last, 0).text();
    }

    @Override
    public void close() {
        closers.forEach(Runnable::run);
    }

    private Database connect(DatabaseAddress through) {
        Database connected = new Database(through, 5);
        closers.push(connected::close);
        return connected;
    }
}
