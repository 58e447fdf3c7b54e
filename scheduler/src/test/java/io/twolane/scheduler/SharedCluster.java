package io.twolane.scheduler;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One server and one worker for all the tests of a class, each of which has DAGs of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SharedCluster {
    Cluster cluster;
    Scheduler scheduler;
    Gate gate;

    @BeforeAll
    void start(@TempDir Path folder) {
        cluster = new Cluster(folder);
        scheduler = cluster.scheduler;
        gate = cluster.gate;
        cluster.environment.put("TWOLANE_POSTGRES_PASSWORD", "own-database-password");
        cluster.environment.put("TWOLANE_SECRET_API_KEY", "key-from-the-environment");
        cluster.start();
    }

    @AfterAll
    void stop() {
        cluster.close();
    }
}
