package io.twolane.lake.store;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Buckets on S3, or the folders below {@code lake.root} that stand for them. */
public final class ObjectStore {
    private final @Nullable String root;
    private final Configuration hadoop;
    private final Broadcast<SerializableConfiguration> forTasks;

    public ObjectStore(Settings settings, JavaSparkContext spark) {
        this.root = settings.find(Setting.LAKE_ROOT)
                .map(location -> location.replaceFirst("/+$", ""))
                .orElse(null);
        this.hadoop = spark.hadoopConfiguration();
        this.forTasks = spark.broadcast(new SerializableConfiguration(hadoop));
    }

    public String location(String bucket, String path) {
        return (root == null ? "s3a://" : root + "/") + bucket + "/" + path;
    }

    public Configuration hadoop() {
        return hadoop;
    }

    /** The same configuration, sent to each executor once. */
    public Broadcast<SerializableConfiguration> forTasks() {
        return forTasks;
    }

    public FileSystem fileSystem(Path path) throws IOException {
        return path.getFileSystem(hadoop);
    }

    /** What lies directly in the folder; nothing if there is no such folder. */
    public List<FileStatus> list(Path folder) throws IOException {
        try {
            return List.of(fileSystem(folder).listStatus(folder));
        } catch (FileNotFoundException e) {
            return List.of();
        }
    }

    /** Makes sure of the bucket, or of the one that holds the folder that stands for it. */
    public void createBucket(String bucket) {
        URI folder = new Path(location(bucket, "")).toUri();
        if ("s3a".equals(folder.getScheme())) {
            new Buckets(hadoop).ensure(folder);
        }
    }
}
