package io.twolane.server.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.database.Database;
import io.twolane.feeddags.FeedFolder;
import io.twolane.ingestion.kafka.TopicAdmin;
import io.twolane.server.ApiRoutes;
import io.twolane.server.ServerServices;
import io.twolane.server.TestApi;
import io.twolane.server.TestClient;
import io.twolane.server.TestClient.Reply;
import io.twolane.server.TestServer;
import io.twolane.server.http.Role;
import io.twolane.testing.TestKafka;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two servers on one database. The first has the operator's folders, and the second has none. */
class SavingIT {
    private static TestApi api;
    private static StandInWorker worker;
    private static ServerServices otherServices;
    private static TestServer otherServer;
    private static TestClient admin;
    private static TestClient elsewhere;

    @BeforeAll
    static void start(@TempDir Path home, @TempDir Path otherHome) throws IOException {
        Files.createDirectory(home.resolve("feeds"));
        api = new TestApi(home);
        Database database = api.services().serving().database();
        worker = new StandInWorker(database);
        otherServer = new TestServer(database.address(), Map.of(), (routes, own) -> {
            otherServices = new ServerServices(
                    own, new Home(otherHome), Map.of(Setting.KAFKA_SERVERS.variable(), TestKafka.servers()));
            ApiRoutes.register(routes, otherServices);
        });
        admin = api.as(Role.ADMIN);
        elsewhere = otherServer.as(Role.ADMIN);
    }

    @AfterAll
    static void stop() {
        worker.close();
        otherServices.close();
        otherServer.close();
        api.close();
    }

    @Test
    void aFeedSavedOnOneServerIsInForceOnBothUntilItIsRemoved() {
        Reply created = elsewhere.with("If-None-Match", "*").put(source("made"), text("made", "first"));
        edit("unrelated", text("unrelated", "a change of the folder must not stop it"));

        assertThat(created.status()).as(created.text()).isEqualTo(201);
        assertThat(inForce("made")).isEqualTo("first, saved by admin, file null");
        assertThat(admin.get("/api/v2/dags/made_batch").status()).isEqualTo(200);
        assertThat(admin.get("/api/audit").text())
                .contains("feed.save", created.json().path("revision").asText());
        assertThat(FeedFolder.withSaved(api.services().home()).sources())
                .containsEntry("saved/made.yaml", text("made", "first"));
        assertThat(admin.with("If-None-Match", "*")
                        .put(source("made"), text("made", "second"))
                        .status())
                .isEqualTo(412);

        assertThat(admin.post("/api/feeds/made/reset", "").status()).isEqualTo(200);
        assertThat(inForce("made")).isEqualTo("first, saved by admin, file null");

        assertThat(admin.delete("/api/feeds/made").status()).isEqualTo(200);
        assertThat(elsewhere.get(source("made")).status()).isEqualTo(404);
        assertThat(FeedFolder.withSaved(api.services().home()).sources()).doesNotContainKey("saved/made.yaml");
        assertThat(admin.post(source("made") + "/restore", "").status()).isEqualTo(201);

        edit("made", text("made", "the operator's"));
        assertThat(inForce("made")).isEqualTo("the operator's, saved by null, file feeds/made.yaml");
        assertThat(admin.get("/api/feeds").json().path("errors").toString()).doesNotContain("made");
    }

    @Test
    void ofAFileAndASavedVersionTheLaterChangeIsInForceAndNeitherIsLost() throws IOException {
        Path file = edit("both", text("both", "file 1"));
        elsewhere.put(source("both"), text("both", "saved 1"));
        assertThat(inForce("both")).isEqualTo("saved 1, saved by admin, file feeds/both.yaml");
        assertThat(file).hasContent(text("both", "file 1"));

        edit("both", text("both", "faulty") + "filter: x\n");
        assertThat(inForce("both")).startsWith("saved 1, saved by admin");
        Files.delete(file);
        admin.post("/api/reload", "");
        assertThat(admin.get(source("both")).status()).isEqualTo(404);
        edit("both", text("both", "file 1"));
        assertThat(inForce("both")).startsWith("saved 1, saved by admin");

        edit("both", text("both", "file 2"));
        assertThat(inForce("both")).startsWith("file 2, saved by null");
        edit("both", text("both", "file 1"));
        assertThat(inForce("both")).startsWith("file 1, saved by null");

        admin.post(source("both") + "/restore?version=2", "");
        assertThat(inForce("both")).startsWith("saved 1, saved by admin");
        admin.post(source("both") + "/restore", "");
        assertThat(inForce("both")).startsWith("file 1, saved by null");
        assertThat(admin.get(source("both") + "/versions").json().findValuesAsText("source"))
                .map(text -> text.lines().toList().get(1).replace("description: ", ""))
                .containsExactly("file 1", "saved 1", "file 1", "file 2", "saved 1", "file 1");
    }

    @Test
    void aFaultIsGivenWithItsLineAndChangesNothing() {
        String good = text("faults", "good");
        admin.put(source("faults"), good);
        api.write("dags/taken_batch.yaml", "tasks: {a: {type: noop}}");

        assertFault("faults", good + "colums: {}\n", 5, "did you mean 'columns'?");
        assertFault("faults", good + "filter: x\n", 5, "only Spark sees this");
        assertFault("faults", good + "sites: {key: n, file: secrets/key}\n", 5, "its own files");
        assertFault("faults", good.replace("{}", "{schedule: often}"), 4, "often");
        assertFault("faults", text("other", "renamed"), 1, "cannot be renamed");
        assertFault("faults", good + "\0", 0, "not text");
        assertFault("taken", text("taken", "x"), 1, "dags/taken_batch.yaml");
        assertFault("faults_totals", text("faults_totals", "x") + "reports: {all: SELECT 1}", 1, "belongs to the feed");
        assertThat(inForce("faults")).startsWith("good");
        assertThat(admin.get(source("faults") + "/versions").json().path("rows"))
                .hasSize(1);
        assertThat(admin.get(source("taken")).status()).isEqualTo(404);
    }

    @Test
    void aTopicThatExistsIsNotANewFeedsOwn() {
        assertThat(admin.put(source("saved_own"), text("saved_own", "x") + "stream: {}")
                        .status())
                .isEqualTo(201);
        assertThat(admin.post("/api/feeds/saved_own/events", "{\"n\": 1}").status() / 100)
                .isEqualTo(2);
        admin.delete("/api/feeds/saved_own");
        assertThat(admin.post(source("saved_own") + "/restore", "").status()).isEqualTo(201);

        try (TopicAdmin topics = new TopicAdmin(api.services().settings())) {
            topics.create("saved_theirs", 1);
        }
        assertFault("saved_theirs", text("saved_theirs", "x") + "stream: {}", 5, "is in use");
    }

    @Test
    void anEditIsNotSavedOverAnother() {
        edit("shared", text("shared", "first"));
        TestClient reader = admin.with("If-Match", admin.get(source("shared")).header("ETag"));

        assertThat(reader.put(source("shared"), text("shared", "second")).status())
                .isEqualTo(200);
        assertThat(reader.put(source("shared"), text("shared", "stale")).status())
                .isEqualTo(412);
        assertThat(reader.post(source("shared") + "/restore", "").status()).isEqualTo(412);

        worker.duringNextCheck(() -> {
            api.write("feeds/shared.yaml", text("shared", "meanwhile"));
            admin.get("/api/feeds");
        });
        assertThat(admin.put(source("shared"), text("shared", "late")).status()).isEqualTo(409);
        assertThat(inForce("shared")).startsWith("meanwhile");
    }

    @Test
    void aCheckSaysWhatWouldBeRebuiltAndChangesNothing() {
        String first = text("rehearsed", "first");
        admin.put(source("rehearsed"), first);
        api.services()
                .serving()
                .database()
                .jdbi()
                .useHandle(
                        handle -> handle.execute(
                                "INSERT INTO serving.history_file (feed, name, revision, load) VALUES ('rehearsed', 'a.csv', 1, 1)"));

        assertThat(effects(first)).isEqualTo("false false: This is the text that is in force.");
        assertThat(effects(first.replace("first", "second"))).startsWith("false false: No file is read again");
        assertThat(effects(first + "views: {v: {}}")).startsWith("false true").contains("'totals' is removed");
        assertThat(effects(first.replace("long", "double")))
                .startsWith("true true: The loaded file is read again")
                .contains("'n' is converted from long to double");
        assertThat(effects(first + "retention: {lake: 30d}")).contains("deletes the rows that are older than 30d");
        assertThat(api.services().serving().declarations().require("rehearsed").rebuilds())
                .isZero();
        assertThat(admin.get(source("rehearsed")).json().path("source").asText())
                .isEqualTo(first);
    }

    @Test
    void onlyTheOperatorsFileAndSettingsAllowAnAddress() throws IOException {
        String listed = "{fetch: {url: \"http://127.0.0.1:" + admin.port() + "/a.csv\"}}";
        String secret = listed.replace("\"}}", "\", query: {key: {secret: vendor}}}}");
        String text = "paused: true\n" + text("fetched", "x");
        edit("fetched", text.replace("{}", secret));

        for (String step : new String[] {"{}", secret}) {
            assertThat(elsewhere
                            .put(source("fetched"), "# saved\n" + text.replace("{}", step))
                            .status())
                    .isEqualTo(200);
        }
        edit("fetched", text);
        assertThat(admin.post(source("fetched") + "/restore", "").detail()).contains("cannot give 'key' a secret");
        assertFault("fetched", text.replace("{}", listed), 5, "is not in the setting saving.allow");

        Path settings = api.write("twolane.yaml", "saving: {allow: [\"http://127.0.0.1:" + admin.port() + "\"]}");
        try {
            assertThat(admin.put(source("fetched"), text.replace("{}", listed)).status())
                    .isEqualTo(200);
            assertThat(api.as(Role.VIEWER).get("/api/saving").json().path("allow"))
                    .isEmpty();
            api.write("twolane.yaml", "saving: {enabled: false}");
            assertThat(admin.put(source("fetched"), text).status()).isEqualTo(403);
            assertThat(admin.post(source("fetched") + "/restore", "").status()).isEqualTo(403);
            api.write("twolane.yaml", "saving: {enabled: flase}");
            assertThat(admin.put(source("fetched"), text).status()).isEqualTo(409);
        } finally {
            Files.delete(settings);
        }
    }

    private static void assertFault(String name, String text, int line, String reason) {
        Reply reply = admin.put(source(name), text);
        assertThat(reply.status()).as(reply.text()).isEqualTo(400);
        assertThat(reply.json().path("line").asInt(-1)).as(reply.text()).isEqualTo(line);
        assertThat(reply.json().path("reason").asText()).contains(reason);
    }

    private static String effects(String text) {
        JsonNode effects =
                admin.post(source("rehearsed") + "/check", text).json().path("effects");
        return effects.path("reloads_files") + " " + effects.path("rebuilds_views") + ": "
                + String.join(
                        " ",
                        effects.path("notes")
                                .valueStream()
                                .map(JsonNode::asText)
                                .toList());
    }

    /** What the first server says, once the second has agreed. */
    private static String inForce(String name) {
        awaitChecked();
        JsonNode source = admin.get(source(name)).json();
        assertThat(elsewhere.get(source(name)).json()).isEqualTo(source);
        return admin.get("/api/feeds/" + name).json().path("description").asText() + ", saved by "
                + source.path("saved_by").asText() + ", file "
                + source.path("file").asText();
    }

    private static Path edit(String name, String text) {
        Path file = api.write("feeds/" + name + ".yaml", text);
        awaitChecked();
        return file;
    }

    private static void awaitChecked() {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofMinutes(1))
                .until(() -> admin.get("/api/feeds").json().path("checking").isEmpty());
    }

    private static String source(String name) {
        return "/api/feeds/" + name + "/source";
    }

    private static String text(String name, String description) {
        return "name: " + name + "\ndescription: " + description + "\ncolumns: {at: timestamp, n: long}\nhistory: {}\n";
    }
}
