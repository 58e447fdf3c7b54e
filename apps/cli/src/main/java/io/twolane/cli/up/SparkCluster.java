package io.twolane.cli.up;

import io.twolane.cli.home.ScratchFolder;
import io.twolane.cli.process.ProcessCommands;
import io.twolane.cli.process.SparkCommand;
import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.embedded.EmbeddedService;
import io.twolane.embedded.OwnerTag;
import io.twolane.embedded.PortAllocator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A Spark standalone master and its workers on loopback. They share a secret, since a worker runs what it is sent. */
final class SparkCluster {
    private static final int MIN_CORES = 2;

    private final Home home;
    private final ProcessCommands programs;
    private final Settings settings;
    private final int masterPort;
    private final Map<String, String> properties = new HashMap<>();

    SparkCluster(Home home, ProcessCommands programs, Settings settings, String secret, int masterPort) {
        this.home = home;
        this.programs = programs;
        this.settings = settings;
        this.masterPort = masterPort;
        properties.put("spark.executor.memory", "768m");
        properties.put("spark.executor.logs.rolling.strategy", "size");
        properties.put("spark.executor.logs.rolling.maxSize", Integer.toString(16 << 20));
        properties.put("spark.executor.logs.rolling.maxRetainedFiles", "3");
        // A restarted master then finds its workers and the application again.
        properties.put("spark.deploy.recoveryMode", "FILESYSTEM");
        properties.put("spark.worker.timeout", "20");
        properties.putAll(settings.properties(Settings.Library.SPARK));
        properties.put("spark.authenticate", "true");
        properties.put("spark.authenticate.secret", secret);
    }

    List<EmbeddedService> services(PortAllocator ports, int workers) throws IOException {
        properties.put(
                "spark.deploy.recoveryDirectory",
                ScratchFolder.emptied(home, "spark-recovery").toString());
        List<EmbeddedService> services = new ArrayList<>();
        services.add(daemon(
                "spark-master",
                masterPort,
                scratch -> programs.withScratch(scratch).sparkMaster(arguments(scratch, masterPort))));
        int cores = Math.max(MIN_CORES, Runtime.getRuntime().availableProcessors() / workers);
        properties.putIfAbsent("spark.executor.cores", Integer.toString(cores));
        properties.putIfAbsent("spark.cores.max", Integer.toString(cores * workers));
        // Twolane's session keeps its executors for good, so a spark_submit task needs as many again.
        String offered = Integer.toString(2 * cores);
        for (int number = 1; number <= workers; number++) {
            int port = ports.any();
            services.add(daemon(
                    "spark-worker-" + number,
                    port,
                    scratch -> programs.withScratch(scratch)
                            .sparkWorker(scratch, settings, arguments(scratch, port, "--cores", offered, url()))));
        }
        return services;
    }

    /** The settings that make a Twolane worker use this cluster. */
    Map<String, String> environment(OwnerTag brand) throws IOException {
        Map<String, String> driver = new HashMap<>(properties);
        driver.merge(
                "spark.executor.extraJavaOptions",
                brand.javaOption() + " -XX:+UseParallelGC -Dfile.encoding=UTF-8",
                (users, ours) -> ours + " " + users);
        return Map.of(Setting.SPARK_MASTER.variable(), url(), "TWOLANE_SPARK_PROPERTIES", SparkCommand.lines(driver));
    }

    private String url() {
        return "spark://" + PortAllocator.LOOPBACK + ":" + masterPort;
    }

    private List<String> arguments(Path scratch, int port, String... more) throws IOException {
        List<String> arguments =
                new ArrayList<>(SparkCommand.daemonArguments(PortAllocator.LOOPBACK, scratch, properties));
        arguments.addAll(List.of("--port", Integer.toString(port)));
        arguments.addAll(List.of(more));
        return arguments;
    }

    private EmbeddedService daemon(String name, int port, TwolaneService.Recipe recipe) {
        TwolaneService.Recipe onLoopback = scratch -> {
            ProcessBuilder command = recipe.command(scratch);
            command.environment().put("SPARK_LOCAL_IP", PortAllocator.LOOPBACK);
            return command;
        };
        return new TwolaneService(name, home, onLoopback, () -> PortAllocator.accepts(PortAllocator.LOOPBACK, port));
    }
}
