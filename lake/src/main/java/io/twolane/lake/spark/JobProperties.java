package io.twolane.lake.spark;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.database.DatabaseAddress;
import java.nio.file.Path;
import java.util.Map;
import org.apache.iceberg.spark.SparkCatalog;

/** The properties with which a user's own Spark application finds the master, the store and the lake's tables. */
public final class JobProperties {
    private static final String CATALOG = "spark.sql.catalog.lake";

    private JobProperties() {}

    public static Map<String, String> of(Settings settings, DatabaseAddress database, Path scratch) {
        Map<String, String> properties = SparkSessions.sharedProperties(settings, scratch);
        properties.put("spark.master", settings.get(Setting.SPARK_MASTER));
        // The lake's shortcuts suit files that are written once under a new name, which a user's need not be.
        properties.remove("spark.hadoop.fs.s3a.performance.flags");
        properties.put(CATALOG, SparkCatalog.class.getName());
        properties.put(CATALOG + ".type", "jdbc");
        properties.put(CATALOG + ".uri", database.url());
        properties.put(CATALOG + ".warehouse", scratch.resolve("lake").toUri().toString());
        database.properties().forEach((name, value) -> properties.put(CATALOG + ".jdbc." + name, value));
        properties.put(CATALOG + ".jdbc.currentSchema", "lake");
        properties.put(CATALOG + ".jdbc.schema-version", "V1");
        // A commit by another writer would put a table out of step with its feed's offsets and ledger.
        properties.put(CATALOG + ".jdbc.readOnly", "true");
        properties.put(CATALOG + ".jdbc.readOnlyMode", "always");
        properties.putAll(settings.properties(Settings.Library.SPARK));
        return properties;
    }
}
