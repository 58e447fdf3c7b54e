package io.twolane.worker.backup;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.config.Home;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupFolderTest {
    @TempDir
    Path root;

    @Test
    void pruningRemovesOnlyOldBackupsAndAbandonedDrafts() throws IOException {
        BackupFolder folder = new BackupFolder(root);
        for (String day : new String[] {"2026-01-03", "2026-01-01", "2026-01-02"}) {
            Path draft = folder.newDraft();
            Files.writeString(draft.resolve(BackupManifest.FILE), "{}");
            folder.publish(draft, Instant.parse(day + "T01:02:03Z"));
        }
        write("mine/backup.json", "{}");
        write("2020-01-01T000000.000Z/notes.txt", "no backup");
        Path draft = folder.newDraft();

        folder.prune(2, Instant.now());
        assertThat(draft).exists();
        folder.prune(2, Instant.now().plus(Duration.ofDays(2)));

        assertThat(root.toFile().list())
                .containsExactlyInAnyOrder(
                        "2026-01-02T010203.000Z", "2026-01-03T010203.000Z", "mine", "2020-01-01T000000.000Z");
    }

    @Test
    void aHomeIsCopiedThroughItsLinksAndWithoutItsStateAndAnUnchangedFileIsShared() throws IOException {
        Home home = new Home(root.resolve("home"));
        write("home/state/postgres/data", "rows");
        write("home/history/meters/a.csv", "old");
        write("home/dags/job.sh", "one");
        write("volume/feeds/meters.yaml", "name: meters");
        Files.createSymbolicLink(home.feeds(), root.resolve("volume/feeds"));
        Files.createSymbolicLink(home.plugins(), root.resolve("volume/missing"));
        HomeFiles.copy(home, root.resolve("first"), null);
        write("home/dags/job.sh", "another");

        HomeFiles.copy(home, root.resolve("second"), root.resolve("first"));

        assertThat(root.resolve("second").toFile().list()).containsExactlyInAnyOrder("history", "dags", "feeds");
        assertThat(root.resolve("second/feeds/meters.yaml")).hasContent("name: meters");
        assertThat(root.resolve("first/dags/job.sh")).hasContent("one");
        assertThat(root.resolve("second/dags/job.sh")).hasContent("another");
        assertThat(Files.isSameFile(
                        root.resolve("first/history/meters/a.csv"), root.resolve("second/history/meters/a.csv")))
                .isTrue();
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.writeString(root.resolve(name), text);
    }
}
