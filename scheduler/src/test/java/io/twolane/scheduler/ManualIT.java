package io.twolane.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.task.TaskType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of the scheduler's pages in docs/, taken from the pages themselves. */
class ManualIT {
    private static final List<String> PAGES =
            List.of("scheduler.md", "task-types.md", "flow.md", "run-values.md", "dag-dependencies.md");

    @Test
    void thePlugInBuildsAndRunsAndEveryDagLoads(@TempDir Path folder) throws IOException {
        try (Cluster cluster = new Cluster(folder)) {
            Path source = cluster.write("CountLines.java", blocks("java").get(0));
            cluster.write("classes/META-INF/services/" + TaskType.class.getName(), "CountLines\n");
            String classes = folder.resolve("classes").toString();
            Path jar = Files.createDirectories(cluster.home.plugins()).resolve("count-lines.jar");
            run("javac", "-proc:none", "-cp", System.getProperty("java.class.path"), "-d", classes, source.toString());
            run("jar", "cf", jar.toString(), "-C", classes, ".");
            List<String> dags = blocks("yaml");
            for (int i = 0; i < dags.size(); i++) {
                // Paused, so that none of them calls the address that it shows.
                cluster.dag("example" + i, dags.get(i) + "paused: true\n");
            }
            cluster.write("dags/orders.csv", "one\ntwo\nthree\n");
            cluster.start();
            assertThat(cluster.scheduler.dags().importErrors()).isEmpty();

            RunView run = cluster.trigger("count_orders");

            cluster.awaitSuccess(run);
            assertThat(cluster.log(run, "tell")).startsWith("3 orders\n");
        }
    }

    private static List<String> blocks(String language) throws IOException {
        StringBuilder pages = new StringBuilder();
        for (String page : PAGES) {
            pages.append(Files.readString(Path.of(System.getProperty("twolane.checkout"), "docs", page)));
        }
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(pages)
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
