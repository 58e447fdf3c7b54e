package io.twolane.cli.feeds;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.twolane.cli.Main;
import io.twolane.config.Home;
import io.twolane.feed.Column;
import io.twolane.feed.Feed;
import io.twolane.feed.SavedFeed;
import io.twolane.feeddags.saving.SavedCopies;
import io.twolane.testing.TestKafka;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FeedCommandsIT {
    private static final String TRAFFIC = "../../data/feeds/traffic.yaml";

    @TempDir
    private Path home;

    private record Result(int code, String out, String err) {}

    @Test
    void previewPrintsRowsAndNamesRejects() throws IOException {
        String file = write(
                "a.csv",
                "DateTime,Junction,Vehicles\n2015-11-01 00:00,1,many\n" + "2015-11-01 01:00,Côte,15\n".repeat(19));
        Result result = run("preview", TRAFFIC, file, "-n", "1");
        assertThat(result.code()).isZero();
        assertThat(result.out())
                .isEqualTo(
                        "{\"sensor_id\":\"Côte\",\"timestamp\":\"2015-11-01T01:00:00Z\",\"vehicles\":15,\"average_speed\":null,\"traffic_density\":null}\n");
        assertThat(result.err())
                .contains("a.csv:2: vehicles: wrong type: 'many'", "2015-11-01 00:00,1,many", "20 rows, 1 bad");
    }

    @Test
    void previewFailsOnARefusedOrMissingFile() throws IOException {
        Result future = run("preview", TRAFFIC, write("b.csv", "DateTime,Junction\n2999-01-01,1"));
        assertThat(future.code()).isOne();
        assertThat(future.err()).contains("is refused: 1 of 1 rows are bad", "too far ahead");
        assertThat(run("preview", TRAFFIC, "none.csv").err()).contains("none.csv: there is no such file");
    }

    @Test
    void initDraftsAFeedThatPollsAnAddressAndKeepsItsKeyOut() throws IOException {
        byte[] body = "{\"lots\": [{\"lot\": \"a\", \"free\": 4}, {\"lot\": \"b\", \"free\": 9}]}"
                .getBytes(StandardCharsets.UTF_8);
        HttpServer site = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        site.createContext("/", exchange -> {
            boolean known = "k3y-of-ours".equals(exchange.getRequestHeaders().getFirst("X-Key"));
            exchange.sendResponseHeaders(known ? 200 : 401, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        site.start();
        try {
            String url = "http://127.0.0.1:" + site.getAddress().getPort() + "/lots.json";
            Files.writeString(Files.createDirectory(home.resolve("secrets")).resolve("vendor"), "k3y-of-ours\n");
            assertThat(run("feed", "init", "lots", url).err()).contains("answered with the status 401");
            assertThat(run("feed", "init", "lots", url, "--poll", "headers={X-Key: {secret: vendor}}")
                            .code())
                    .isZero();

            Feed feed = Feed.read(home.resolve("feeds/lots.yaml"));
            assertThat(feed.requireStream().poll().web().address().url()).isEqualTo(url);
            assertThat(feed.records()).isEqualTo("lots");
            assertThat(feed.columns()).map(Column::name).containsExactly("lot", "free");
            assertThat(feed.source()).contains("secret: vendor").doesNotContain("k3y");
        } finally {
            site.stop(0);
        }
    }

    @Test
    void initWritesAFeedThatPreviewFindsByName() throws IOException {
        String file = write("c.csv", "Day;Level\n01/02/2024;1,5\n");
        assertThat(run("feed", "init", "levels", file).err()).contains("--set date_order=day_first");
        assertThat(run("feed", "init", "levels", file, "--set", "date_order=day_first")
                        .code())
                .isZero();
        assertThat(run("preview", "levels", file).out())
                .isEqualTo("{\"day\":\"2024-02-01T00:00:00Z\",\"level\":1.5}\n");
        assertThat(run("feed", "init", "levels", file, "--set", "date_order=month_first")
                        .err())
                .contains("exists already");
        assertThat(run("feed", "init", "../levels", file).err()).contains("cannot be a name");
        assertThat(run("preview", "level", file).err()).contains("did you mean 'levels'?");
    }

    @Test
    void tailShowsWhatProduceSent() throws IOException {
        write("twolane.yaml", "kafka: {servers: '" + TestKafka.servers() + "'}");
        String feed = write(
                "words.yaml",
                "{name: words, columns: {line: string}, stream: {format: text}, simulator: {text: made}}");
        assertThat(run("produce", feed, write("lines.txt", "one\ntwo\u001b[2J\n"))
                        .out())
                .contains("Sent 2 messages to words.");
        assertThat(run("produce", feed, "--simulate", "--count", "1").code()).isZero();
        assertThat(run("tail", feed, "-n", "2").out().lines()).containsExactly("two\\u001b[2J", "made");
    }

    @Test
    void commandsTakeASavedFeedUntilAFileTakesItsPlace() throws IOException {
        String text = "name: %s\ncolumns: {%s: long}\nhistory: {}\n";
        String sample = write("c.csv", "filed,saved,edited\n1,2,3\n");
        Files.createDirectory(home.resolve("feeds"));
        write("feeds/both.yaml", text.formatted("both", "filed"));
        SavedCopies.write(
                new Home(home),
                List.of(
                        new SavedFeed(
                                "both",
                                "feeds/both.yaml",
                                text.formatted("both", "saved"),
                                text.formatted("both", "filed")),
                        new SavedFeed("only", "saved/only.yaml", text.formatted("only", "saved"), null)));

        assertThat(run("preview", "both", sample).out()).isEqualTo("{\"saved\":2}\n");
        assertThat(run("preview", "only", sample).out()).isEqualTo("{\"saved\":2}\n");
        assertThat(run("check", "--no-spark").out())
                .contains("feeds/both.yaml: warning: a saved version is in force", "No errors in 2 feeds");
        assertThat(run("feed", "init", "only", sample).err()).contains("an admin has saved a feed 'only'");

        write("feeds/both.yaml", text.formatted("both", "edited"));
        write("feeds/other.yaml", text.formatted("only", "edited"));
        assertThat(run("preview", "both", sample).out()).isEqualTo("{\"edited\":3}\n");
        assertThat(run("preview", "only", sample).out()).isEqualTo("{\"edited\":3}\n");
        assertThat(run("check", "--no-spark").out()).startsWith("No errors in 2 feeds");
    }

    private String write(String name, String text) throws IOException {
        return Files.writeString(home.resolve(name), text).toString();
    }

    private Result run(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] all = Stream.concat(Stream.of(arguments), Stream.of("--home", home.toString()))
                .toArray(String[]::new);
        return new Result(Main.run(new PrintWriter(out), new PrintWriter(err), all), out.toString(), err.toString());
    }
}
