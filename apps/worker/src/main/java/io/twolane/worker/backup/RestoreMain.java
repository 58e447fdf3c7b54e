package io.twolane.worker.backup;

import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Settings;
import io.twolane.config.tls.TrustedAuthorities;
import io.twolane.database.DatabaseAddress;
import io.twolane.lake.store.Buckets;
import io.twolane.lake.store.StoreException;
import io.twolane.lake.store.StoreProperties;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;

/**
 * Takes a home and a backup, and puts the backup's lake and database into the services that the home names. It prints
 * the fault, if any, and then exits with 1.
 */
public final class RestoreMain {
    private static final String IN_USE = "SELECT EXISTS (SELECT FROM pg_namespace WHERE nspname = 'serving')";
    private static final String REPOINT = """
            UPDATE lake.iceberg_tables SET metadata_location = ?, previous_metadata_location = NULL
            WHERE metadata_location = ?""";

    private RestoreMain() {}

    public static void main(String[] arguments) throws InterruptedException {
        try {
            Settings settings = Settings.load(new Home(Path.of(arguments[0])), System.getenv());
            TrustedAuthorities.install(settings);
            restore(Path.of(arguments[1]), settings);
            System.exit(0);
        } catch (ConfigException | StoreException | JdbiException | IOException e) {
            System.out.println(e.getMessage());
            System.exit(1);
        }
    }

    private static void restore(Path backup, Settings settings) throws IOException, InterruptedException {
        DatabaseAddress address = DatabaseAddress.of(settings);
        Jdbi jdbi = Jdbi.create(address::connect);
        if (jdbi.withHandle(handle -> handle.select(IN_USE).mapTo(Boolean.class).one())) {
            throw new IOException(
                    "the database " + address + " is already Twolane's; name an empty one in postgres.url");
        }
        BackupManifest manifest = BackupManifest.read(backup);
        manifest.verify(backup);
        restoreLake(manifest, backup, settings);
        new PostgresPrograms(settings).restore(backup.resolve(BackupManifest.DUMP));
        jdbi.useTransaction(handle -> {
            manifest.tables().forEach((before, after) -> handle.execute(REPOINT, after, before));
            // The installation that was backed up may still be using the same files.
            handle.execute("INSERT INTO lake.restore DEFAULT VALUES");
        });
        // A dump has no statistics, and without them the first queries get poor plans.
        jdbi.useHandle(handle -> handle.execute("ANALYZE"));
    }

    /** A file that is there is left alone, since no file of the lake is ever changed. */
    private static void restoreLake(BackupManifest manifest, Path backup, Settings settings) throws IOException {
        Configuration hadoop = new Configuration();
        StoreProperties.hadoop(settings).forEach(hadoop::set);
        Set<String> buckets = new HashSet<>();
        for (String location : manifest.lake().keySet()) {
            org.apache.hadoop.fs.Path file = new org.apache.hadoop.fs.Path(location);
            URI folder = file.getParent().toUri();
            if ("s3a".equals(folder.getScheme()) && buckets.add(folder.getAuthority())) {
                new Buckets(hadoop).ensure(folder);
            }
            FileSystem files = file.getFileSystem(hadoop);
            Path copy = BackupManifest.copyOf(location, backup);
            if (!files.exists(file) || files.getFileStatus(file).getLen() != Files.size(copy)) {
                try (OutputStream bytes = files.create(file, true)) {
                    Files.copy(copy, bytes);
                }
            }
        }
    }
}
