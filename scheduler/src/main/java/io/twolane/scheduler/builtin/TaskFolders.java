package io.twolane.scheduler.builtin;

import io.twolane.config.Home;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where a task's relative paths start. */
public final class TaskFolders {
    private TaskFolders() {}

    /** Beside the DAG files, or in the home of a worker that has none. */
    public static Path base(Home home) {
        return Files.isDirectory(home.dags()) ? home.dags() : home.root();
    }
}
