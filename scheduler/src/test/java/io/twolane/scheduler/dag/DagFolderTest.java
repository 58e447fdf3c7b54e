package io.twolane.scheduler.dag;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.config.Home;
import io.twolane.scheduler.task.TaskDescription;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DagFolderTest {
    private static final FileTime LONG_AGO = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));

    private final DagLoader loader = new DagLoader(List.of(TaskDescription.of("noop", Set.of(), task -> {})));
    private Path dags;
    private DagFolder folder;

    @BeforeEach
    void makeFolder(@TempDir Path root) throws IOException {
        Home home = new Home(root);
        dags = Files.createDirectories(home.dags());
        folder = new DagFolder(home);
    }

    @Test
    void onlyTheFileThatChangedIsReadAndParsedAgain() throws IOException {
        write("edited", "a", LONG_AGO);
        write("kept", "a", LONG_AGO);
        DagSources before = folder.read();
        Dag kept = loader.load(DagSources.NONE, before).dags().get(1);

        write("edited", "b", FileTime.from(LONG_AGO.toInstant().minusSeconds(1)));
        DagSources after = folder.read();
        List<Dag> loaded = loader.load(DagSources.NONE, after).dags();

        assertThat(loaded.get(0).graph().has("b")).isTrue();
        assertThat(after.sources().get(1)).isSameAs(before.sources().get(1));
        assertThat(loaded.get(1)).isSameAs(kept);
    }

    @Test
    void aSecondEditWithinOneTickOfTheDisksClockIsSeen() throws IOException {
        FileTime unsettled = FileTime.from(Instant.now().plusSeconds(600));
        write("quick", "a", unsettled);
        folder.read();

        write("quick", "b", unsettled);

        assertThat(folder.read().sources().get(0).text()).contains("{b:");
    }

    private void write(String id, String task, FileTime time) throws IOException {
        Files.setLastModifiedTime(
                Files.writeString(dags.resolve(id + ".yaml"), "tasks: {" + task + ": {type: noop}}"), time);
    }
}
