package io.twolane.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.e2e.harness.EndToEnd;
import io.twolane.e2e.harness.Folders;
import io.twolane.e2e.harness.Launcher;
import io.twolane.e2e.harness.Patience;
import io.twolane.e2e.harness.Producer;
import io.twolane.e2e.harness.QuickStack;
import io.twolane.e2e.harness.Stack;
import io.twolane.testing.TestKafka;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A backup is taken while messages flow. Only it and Kafka are left to the home that is restored from it. */
@EndToEnd
@EnabledIfSystemProperty(named = "twolane.programs", matches = ".+")
class BackupIT {
    private static final List<Long> IN_FILE = LongStream.range(0, 2_000).boxed().toList();

    private final Map<String, String> environment = new HashMap<>(QuickStack.SHORT_LIVES);
    private final Path backups = Folders.fresh("backups");

    @Test
    void aRestoredHomeCountsEveryFileAndMessageOnce() throws IOException {
        environment.putAll(TestKafka.environment());
        environment.put("PATH", System.getProperty("twolane.programs") + File.pathSeparator + System.getenv("PATH"));
        List<Long> sent = backUpWhileSending();
        List<Path> kept = list(backups);
        assertThat(kept).hasSize(2);
        Path home = Folders.fresh("restored");
        Launcher restorer = Launcher.packaged().with(environment).with("TWOLANE_HOME", home.toString());

        Files.writeString(kept.get(0).resolve("database.dump"), "");
        assertThat(restorer.run("restore", kept.get(0).toString()).err()).contains("the backup is damaged");
        Launcher.Result restored = restorer.run("restore", kept.get(1).toString());
        assertThat(restored.exitCode()).as(restored.err()).isZero();

        try (Stack stack = Stack.start(home, environment)) {
            assertCounts(stack, sent);
            stack.dags().run(Numbers.BATCH, "{\"conf\": {\"full\": true, \"replay\": true}}");
            assertCounts(stack, sent);
            stack.dags().run("numbers_verify");
            assertThat(stack.api()
                            .get(Numbers.PATH + "/ledger")
                            .json()
                            .at("/stream/lost")
                            .asLong(-1))
                    .isZero();
            assertThat(stack.api()
                            .get(Numbers.PATH + "/files")
                            .json()
                            .at("/rows/0/state")
                            .asText())
                    .isEqualTo("loaded");
            assertThat(list(home.resolve("feeds"))).hasSize(1);
        }
    }

    private List<Long> backUpWhileSending() {
        AtomicBoolean enough = new AtomicBoolean();
        try (Stack stack = Stack.start(QuickStack.emptyHome("original"), environment)) {
            stack.addFeed("numbers", Numbers.YAML);
            stack.addDag("backup", "tasks: {take: {type: backup, to: \"" + backups + "\", keep: 2}}");
            CompletableFuture<List<Long>> sent =
                    CompletableFuture.supplyAsync(() -> send(enough), task -> new Thread(task).start());
            stack.api()
                    .put(Numbers.PATH + "/files/first.csv", Numbers.file(IN_FILE))
                    .ok();
            stack.dags().run(Numbers.BATCH);
            stack.dags().run("backup");
            stack.dags().run("backup");
            assertThat(stack.dags().logs("backup", stack.dags().run("backup")))
                    .containsPattern("Copied \\d+ of the lake's")
                    .doesNotContainPattern("Copied (\\d+) of the lake's \\1 ");
            stack.stop();
            enough.set(true);
            return sent.join();
        } finally {
            enough.set(true);
        }
    }

    /** Each message waits for the one before it, which sets the pace. */
    private static List<Long> send(AtomicBoolean enough) {
        long next = IN_FILE.size();
        try (Producer producer = new Producer(TestKafka.servers())) {
            for (; !enough.get(); next++) {
                producer.send(Numbers.TOPIC, Numbers.message(next));
            }
        }
        return LongStream.range(IN_FILE.size(), next).boxed().toList();
    }

    private static void assertCounts(Stack stack, List<Long> sent) {
        List<Numbers.Window> expected = Stream.concat(
                        Numbers.windows("file", IN_FILE).stream(), Numbers.windows("stream", sent).stream())
                .toList();
        Patience.await("every number, once")
                .untilAsserted(() -> assertThat(stack.api()
                                .get(Numbers.PATH + "/views/blocks?grain=1d&limit=10000")
                                .rows(Numbers.Window.class))
                        .containsExactlyInAnyOrderElementsOf(expected));
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }
}
