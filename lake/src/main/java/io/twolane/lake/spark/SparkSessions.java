package io.twolane.lake.spark;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.lake.spark.internals.ClassicSessions;
import io.twolane.lake.store.StoreProperties;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/** Starts Spark. */
public final class SparkSessions {
    private static final String LOOPBACK = "127.0.0.1";
    private static final String DRIVER_HOST = "spark.driver.host";

    /** Enough that a task never waits for a slot. {@link TaskGate} decides how many of them run. */
    private static final int LOCAL_SLOTS = 1024;

    private SparkSessions() {}

    /** {@code scratch} is a folder for shuffle files, which nothing else uses. */
    public static SparkSession start(Settings settings, Path scratch) {
        Map<String, String> config = sharedProperties(settings, scratch);
        config.put("spark.app.name", "twolane");
        config.put("spark.sql.datetime.java8API.enabled", "true");
        config.put("spark.sql.shuffle.partitions", "8");
        // A class loader for each session would have every query compile its generated code again.
        config.put("spark.sql.artifact.isolation.enabled", "false");
        // The summaries of one feed's reports generate more than the default 100 classes, and use them for every month.
        config.put("spark.sql.codegen.cache.maxEntries", "1000");
        config.put("spark.scheduler.mode", "FAIR");
        config.put("spark.locality.wait", "0");
        config.put("spark.kafka.consumer.cache.timeout", "1m");
        // Spark keeps a history of jobs even with no UI, and a live query runs several each second.
        config.put("spark.ui.retainedJobs", "20");
        config.put("spark.ui.retainedStages", "20");
        config.put("spark.sql.ui.retainedExecutions", "20");
        config.put("spark.cleaner.periodicGC.interval", "10min");
        // On one machine the executor is the worker, which must outlive a query that asks for too much memory.
        config.put("spark.executor.killOnFatalError.depth", "0");
        config.putAll(master(settings.get(Setting.SPARK_MASTER)));
        config.putAll(settings.properties(Settings.Library.SPARK));
        return ClassicSessions.start(config.getOrDefault(DRIVER_HOST, LOOPBACK), config);
    }

    /** What Twolane's own session has in common with the applications of users. */
    static Map<String, String> sharedProperties(Settings settings, Path scratch) {
        Map<String, String> config = new HashMap<>();
        config.put("spark.ui.enabled", "false");
        config.put("spark.local.dir", scratch.toString());
        config.put(
                "spark.sql.warehouse.dir", scratch.resolve("warehouse").toUri().toString());
        config.put("spark.sql.session.timeZone", "UTC");
        config.put(DRIVER_HOST, LOOPBACK);
        StoreProperties.hadoop(settings).forEach((name, value) -> config.put("spark.hadoop." + name, value));
        return config;
    }

    private static Map<String, String> master(String master) {
        if (!master.matches("local\\[(\\*|[1-9]\\d{0,3})]")) {
            return Map.of("spark.master", master);
        }
        String cores = master.replaceAll("\\D", "");
        return Map.of(
                "spark.master",
                "local[" + LOCAL_SLOTS + "]",
                "spark.plugins",
                TaskGate.class.getName(),
                "spark.default.parallelism",
                cores.isEmpty() ? String.valueOf(Runtime.getRuntime().availableProcessors()) : cores);
    }
}
