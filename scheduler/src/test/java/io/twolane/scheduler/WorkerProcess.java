package io.twolane.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.config.Home;
import io.twolane.database.Database;
import io.twolane.database.DatabaseAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A worker in a JVM of its own, to be killed or frozen. */
final class WorkerProcess implements AutoCloseable {
    private final Process process;

    WorkerProcess(Cluster cluster) throws IOException {
        Path home = cluster.home.root();
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Djava.io.tmpdir=" + home,
                        "-cp",
                        System.getProperty("java.class.path"),
                        WorkerProcess.class.getName(),
                        cluster.address.url())
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(home.resolve("worker.out").toFile())
                .start();
    }

    /** Runs until its input closes, so that it cannot outlive the tests. */
    public static void main(String[] arguments) throws IOException {
        Database database = new Database(new DatabaseAddress(arguments[0], Map.of("user", "postgres")), 3);
        new SchedulerWorker(database, new Home(Path.of("")), System.getenv(), 2, List.of(), Cluster.SHORT_LEASE)
                .start();
        System.in.readAllBytes();
    }

    void signal(String name) throws IOException, InterruptedException {
        Process kill = new ProcessBuilder("/bin/sh", "-c", "kill -" + name + " " + process.pid()).start();
        assertThat(kill.waitFor()).isZero();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
