package io.twolane.worker.backup;

import io.twolane.database.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * What a backup holds. It is written last, so a folder that has one is whole.
 *
 * @param dump the SHA-256 of the database's dump
 * @param lake the SHA-256 of each of the lake's files, by its location
 * @param tables for each pointer of the dump's catalog, the metadata file to point at instead
 */
record BackupManifest(int format, String dump, Map<String, String> lake, Map<String, String> tables) {
    static final int FORMAT = 1;
    static final String FILE = "backup.json";
    static final String DUMP = "database.dump";
    static final String HOME = "home";

    static BackupManifest read(Path backup) throws IOException {
        BackupManifest manifest = Json.MAPPER.readValue(backup.resolve(FILE).toFile(), BackupManifest.class);
        if (manifest.format != FORMAT) {
            throw new IOException(backup + " was written by a later version of Twolane");
        }
        return manifest;
    }

    /** Where a backup keeps a file of the lake. A location is not fit to be a path on every disk. */
    static Path copyOf(String location, Path backup) {
        return backup.resolve("lake").resolve(DigestUtils.sha256Hex(location));
    }

    static String digest(Path file) throws IOException {
        try (InputStream bytes = Files.newInputStream(file)) {
            return DigestUtils.sha256Hex(bytes);
        }
    }

    static boolean isIntact(Path file, String digest) throws IOException {
        return Files.isRegularFile(file) && digest(file).equals(digest);
    }

    /** Reads every file, and throws at the first that is missing or has changed. */
    void verify(Path backup) throws IOException {
        require(backup.resolve(DUMP), dump);
        for (Map.Entry<String, String> file : lake.entrySet()) {
            require(copyOf(file.getKey(), backup), file.getValue());
        }
    }

    private static void require(Path file, String digest) throws IOException {
        if (!isIntact(file, digest)) {
            throw new IOException("the backup is damaged: " + file + " is missing or has changed");
        }
    }
}
