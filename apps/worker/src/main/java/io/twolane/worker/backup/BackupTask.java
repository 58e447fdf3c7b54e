package io.twolane.worker.backup;

import io.twolane.config.Settings;
import io.twolane.database.Database;
import io.twolane.database.Json;
import io.twolane.feeddags.BackupTarget;
import io.twolane.lake.store.ObjectStore;
import io.twolane.lake.table.CurrentFiles;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.io.FileUtils;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * The body of {@code backup}. One snapshot of PostgreSQL has the offsets, the views and the catalog as they were at one
 * moment. The files that it names never change, and stay for a while after they are replaced, so they are copied next.
 */
public final class BackupTask {
    private static final String TABLES = "SELECT metadata_location FROM lake.iceberg_tables";
    private static final String UPLOADS =
            "SELECT DISTINCT stored_at FROM serving.history_file WHERE stored_at IS NOT NULL";

    private final Settings settings;
    private final Database database;
    private final ObjectStore store;

    /** What the database named at the moment of its dump. */
    private record Moment(Instant time, List<String> tables, List<String> uploads) {}

    public BackupTask(Settings settings, Database database, ObjectStore store) {
        this.settings = settings;
        this.database = database;
        this.store = store;
    }

    public Outcome run(TaskContext context) throws IOException, InterruptedException {
        BackupTarget target = BackupTarget.parse(context.task());
        // Making it could hide that a disk is not mounted there.
        if (!Files.isDirectory(target.folder())) {
            return Outcome.fail("this worker has no folder " + target.folder());
        }
        if (target.folder().toRealPath().startsWith(context.home().root().toRealPath())) {
            return Outcome.failWithoutRetry("write the backup outside the home that it holds");
        }
        BackupFolder folder = new BackupFolder(target.folder());
        Path earlier = folder.backups().stream().findFirst().orElse(null);
        Path draft = folder.newDraft();
        try {
            Moment moment = dump(draft.resolve(BackupManifest.DUMP));
            context.log("Dumped the database as of " + moment.time());
            BackupManifest manifest = copyLake(moment, draft, earlier, context);
            HomeFiles.copy(
                    context.home(),
                    draft.resolve(BackupManifest.HOME),
                    earlier == null ? null : earlier.resolve(BackupManifest.HOME));
            Files.writeString(draft.resolve(BackupManifest.FILE), Json.write(manifest));
            Path backup = folder.publish(draft, moment.time());
            folder.prune(target.keep(), Instant.now());
            context.log("Wrote " + backup + ". It holds the home's secrets.");
            context.put("path", backup.toString());
            return Outcome.success();
        } finally {
            FileUtils.deleteQuietly(draft.toFile());
        }
    }

    private Moment dump(Path file) throws IOException, InterruptedException {
        try (Handle handle = database.jdbi().open()) {
            handle.begin();
            try {
                handle.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY");
                handle.execute("SET LOCAL idle_in_transaction_session_timeout = 0");
                String snapshot = handle.select("SELECT pg_export_snapshot()")
                        .mapTo(String.class)
                        .one();
                Moment moment = new Moment(
                        handle.select("SELECT now()").mapTo(Instant.class).one(),
                        handle.select(TABLES).mapTo(String.class).list(),
                        handle.select(UPLOADS).mapTo(String.class).list());
                new PostgresPrograms(settings).dump(snapshot, file);
                return moment;
            } finally {
                handle.rollback();
            }
        }
    }

    private BackupManifest copyLake(Moment moment, Path draft, @Nullable Path earlier, TaskContext context)
            throws IOException {
        Files.createDirectory(draft.resolve("lake"));
        Map<String, String> digests = new TreeMap<>();
        Map<String, String> tables = new TreeMap<>();
        List<String> locations = new ArrayList<>();
        for (String pointer : moment.tables()) {
            CurrentFiles table = CurrentFiles.of(pointer, store.hadoop());
            Path metadata = Files.writeString(BackupManifest.copyOf(table.metadataLocation(), draft), table.metadata());
            digests.put(table.metadataLocation(), BackupManifest.digest(metadata));
            tables.put(pointer, table.metadataLocation());
            locations.addAll(table.files());
        }
        locations.addAll(moment.uploads());
        Map<String, String> known =
                earlier == null ? Map.of() : BackupManifest.read(earlier).lake();
        int fetched = 0;
        for (String location : locations) {
            Path copy = BackupManifest.copyOf(location, draft);
            String digest = known.get(location);
            if (earlier != null
                    && digest != null
                    && BackupManifest.isIntact(BackupManifest.copyOf(location, earlier), digest)) {
                BackupFolder.share(BackupManifest.copyOf(location, earlier), copy);
                digests.put(location, digest);
            } else {
                digests.put(location, fetch(location, copy));
                fetched++;
            }
        }
        context.log(
                "Copied " + fetched + " of the lake's " + locations.size() + " files; the last backup had the others");
        return new BackupManifest(
                BackupManifest.FORMAT, BackupManifest.digest(draft.resolve(BackupManifest.DUMP)), digests, tables);
    }

    private String fetch(String location, Path copy) throws IOException {
        org.apache.hadoop.fs.Path file = new org.apache.hadoop.fs.Path(location);
        try (InputStream bytes = store.fileSystem(file).open(file)) {
            Files.copy(bytes, copy);
        }
        return BackupManifest.digest(copy);
    }
}
