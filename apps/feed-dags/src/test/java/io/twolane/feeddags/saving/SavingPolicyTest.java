package io.twolane.feeddags.saving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.config.ConfigException;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.config.Yaml;
import io.twolane.config.YamlNode;
import io.twolane.feed.Feed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The policy only reads text, so no address here is contacted. */
class SavingPolicyTest {
    private static final SavingPolicy POLICY = policy("https://Open.example:443/, mqtt://hub.example s3://drop/counts"
            + " kafka:city mailto:desk@town.example mailto:*@city.example");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            history: {bucket: my-feed-batch-data}                                     |
            history: {bucket: traffic-batch-data}                                     | its own buckets
            stream: {bucket: payroll}                                                 | its own buckets
            history: {folder: "s3a://my-feed-batch-data/incoming/my_feed/2026"}       |
            history: {folder: "s3a://my-feed-batch-data/incoming/my_feed2"}           | none of those
            history: {folder: "s3a://drop/counts/north"}                              |
            history: {folder: "s3a://drop/counts-private"}                            | none of those
            history: {folder: "s3a://drop"}                                           | none of those
            history: {folder: {path: "s3a://theirs/x", connection: vendor}}           |
            sites: {key: k, file: sites/my_feed.csv}                                  |
            sites: {key: k, file: sites/my_feed/north.csv}                            |
            sites: {key: k, file: sites/my_feed2.csv}                                 | its own files
            sites: {key: k, file: secrets/key}                                        | its own files
            sites: {key: k, file: connections/vendor}                                 | its own files
            stream: {}                                                                |
            stream: {topic: my_feed-raw}                                              |
            stream: {topic: city}                                                     |
            stream: {topic: my_feed2}                                                 | its own topics
            stream: {topic: my_feed-taken}                                            | is in use
            stream: {poll: {url: "https://open.example/a?b=c", headers: {Accept: x}}} |
            stream: {poll: {url: "https://OPEN.example:443"}}                         |
            stream: {poll: {url: "http://open.example/a"}}                            | http://open.example is not in
            stream: {poll: {url: "https://open.example:8443/a"}}                      | open.example:8443 is not in
            stream: {poll: {url: "https://open.example.other.example/a"}}             | is not in
            stream: {poll: {url: "https://other.example?https://open.example"}}       | other.example is not in
            stream: {poll: {url: "https://open.example", headers: {K: {secret: k}}}}  | cannot give 'K' a secret
            stream: {poll: {connection: vendor, query: {k: {secret: k}}}}             | cannot give 'k' a secret
            stream: {poll: {connection: vendor, url: "/a%20b?range=1..5"}}            |
            stream: {poll: {connection: vendor, url: /../admin}}                      | below its connection
            stream: {poll: {connection: vendor, url: /%2E./admin}}                    | below its connection
            stream: {poll: {connection: vendor, headers: {host: other.example}}}      | the header 'host'
            history: {fetch: {url: "https://other.example/${ds}"}}                    | is not in
            history: {fetch: {connection: vendor, url: "/${ds:yyyy/MM}.csv"}}         |
            history: {fetch: {connection: vendor, url: "/.${ds:'.'}/a"}}              | below its connection
            history: {fetch: {connection: vendor, url: "/${ds:'?'}/../../a"}}         | below its connection
            stream: {registry: {url: "http://other.example:8081"}}                    | is not in
            stream: {registry: {connection: schemas}}                                 |
            stream: {mqtt: {url: "mqtt://hub.example:1883", topics: [a]}}             |
            stream: {mqtt: {url: "mqtt://other.example", topics: [a]}}                | is not in
            stream: {mqtt: {connection: hub, topics: [a], password: {secret: k}}}     | cannot give 'password' a secret
            stream: {mqtt: {connection: hub, topics: [a], ca: mine}}                  | cannot change 'ca'
            stream: {mqtt: {connection: hub, topics: [a], client_id: theirs}}         | starts with twolane-my_feed-
            notify: {topic: my_feed.alerts, webhook: "https://open.example/hook"}     |
            notify: {topic: orders}                                                   | its own topics
            notify: {teams: "https://other.example/hook"}                             | is not in
            notify: {slack: {connection: chat}}                                       |
            notify: {slack: {secret: chat}}                                           | use {connection: NAME}
            notify: {email: [Desk@town.example, anyone@city.example]}                 |
            notify: {email: [desk@town.example, mayor@town.example]}                  | mailto:mayor@town.example is not
            notify: {email: a%other.example@city.example}                             | is not in
            reports: {r: {sql: SELECT 1, email: a@other.example}}                     | is not in
            """)
    void aNewFeedKeepsToWhatIsItsOwnOrListed(String line, @Nullable String refusal) {
        expect(line, null, refusal);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            history: {bucket: shared, folder: "s3a://inbox/a"}                        | /a"          | /b"               | none of those
            history: {folder: "s3a://inbox/a"}                                        | /a"          | /a", subfolders: true | none of those
            sites: {key: k, file: maps/all.csv}                                       | all.csv      | other.csv         | its own files
            stream: {topic: orders}                                                   | orders       | refunds           | its own topics
            stream: {poll: {url: "https://a.example/v1?n=5", query: {k: {secret: s}}}} | n=5         | n=9               |
            stream: {poll: {url: "https://a.example/v1", query: {k: {secret: s}}}}    | /v1          | /echo             | cannot give 'k' a secret
            stream: {poll: {url: "https://a.example/v1", query: {k: {secret: s}}}}    | a.example    | open.example      | cannot give 'k' a secret
            stream: {poll: {url: "https://a.example/v1", query: {k: {secret: s}}}}    | https        | http              | cannot give 'k' a secret
            stream: {poll: {url: "https://a.example/v1", query: {k: {secret: s}}}}    | secret: s    | secret: t         | cannot give 'k' a secret
            stream: {poll: {url: "https://a.example/v1", query: {k: {secret: s}}}}    | {k:          | {q:               | cannot give 'q' a secret
            stream: {poll: {url: "https://a.example/v1", query: {k: s}}}              | k: s         | k: {secret: s}    | cannot give 'k' a secret
            stream: {poll: {url: "https://a.example/v1", headers: {Host: b}}}         | Host: b      | Host: c           | the header 'Host'
            stream: {poll: {connection: a, headers: {K: {secret: s}}}}                | n: a         | n: b              | cannot give 'K' a secret
            stream: {poll: {url: "https://a.example/v1"}}                             | /v1          | /v2               | is not in
            stream: {mqtt: {url: "mqtts://a.example", topics: [a, b]}}                | a, b         | b                 |
            stream: {mqtt: {url: "mqtts://a.example", topics: [a, b]}}                | a, b         | "#"               | is not in
            stream: {mqtt: {url: "mqtts://a.example", topics: [a], password: {secret: s}}} | mqtts://a | mqtt://hub      | cannot give 'password'
            stream: {mqtt: {connection: a, topics: [a], ca: {secret: s}}}             | {secret: s}  | mine              | cannot change 'ca'
            notify: {topic: orders, email: a@other.example, slack: {secret: chat}}    | secret: chat | secret: key       | as the feed's file does
            notify: {webhook: "https://a.example/hook"}                               | hook"        | other"            | is not in
            """)
    void whatTheFileSaysMayStayButNotMove(String line, String from, String to, @Nullable String refusal) {
        assertThat(line).contains(from);
        expect(line, feed(line), null);
        expect(line.replace(from, to), feed(line), refusal);
    }

    @Test
    void aKeyThatIsNotListedMustBeAsInTheFile() {
        YamlNode file = Yaml.parse("f", "name: f\ndashboard: {panels: [{type: line}, {picture: a.png}]}");

        assertThatCode(() -> FeedKeys.check(Yaml.parse("f", "dashboard: {panels: [{picture: a.png}]}"), file))
                .doesNotThrowAnyException();
        for (String text : List.of("dashboard: {panels: [{picture: b.png}]}", "script: x", "filter: {file: x}")) {
            assertThatThrownBy(() -> FeedKeys.check(Yaml.parse("f", "name: f\n" + text), file))
                    .hasMessageMatching("f:2: '\\w+' can be set here only in a file of feeds/.*");
        }
    }

    @Test
    void theStarterFeedsHaveOnlyListedKeysAndCanBeSavedAsTheyAre() throws IOException {
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("twolane.checkout", "../.."), "data/feeds"))) {
            assertThat(files.map(Feed::read)).isNotEmpty().allSatisfy(feed -> {
                FeedKeys.check(Yaml.parse(feed.name(), feed.source()), Yaml.parse("", ""));
                policy("").check(feed, feed, topic -> feed.stream().topic().equals(topic));
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"open.example", "https://open.example/data", "https://me:hush@open.example", "*", "s3a://"})
    void anEntryThatCannotBeKeptToIsAnErrorOfTheSettings(String entry) {
        assertThatThrownBy(() -> policy(entry))
                .hasMessageStartingWith("TWOLANE_SAVING_ALLOW: saving.allow: an entry is a server")
                .hasMessageNotContaining("hush");
    }

    @Test
    void atFirstSavingIsOnAndTheListIsEmpty() {
        assertThat(SavingPolicy.of(Settings.of(Map.of()))).isEqualTo(new SavingPolicy(true, new AllowList(List.of())));
    }

    private static void expect(String line, @Nullable Feed trusted, @Nullable String refusal) {
        Feed feed = feed(line);
        Runnable check = () -> POLICY.check(feed, trusted, topic -> !topic.endsWith("taken"));
        if (refusal == null) {
            assertThatCode(check::run).doesNotThrowAnyException();
        } else {
            assertThatThrownBy(check::run)
                    .isInstanceOf(ConfigException.class)
                    .hasMessageStartingWith("f.yaml:3: ")
                    .hasMessageContaining(refusal);
        }
    }

    private static Feed feed(String line) {
        String third = line.startsWith("notify") ? "alerts: {a: {when: n > 1, " + line + "}}" : line;
        String stream = line.startsWith("stream") ? "" : "\nstream: {}";
        return Feed.parse("f.yaml", "name: my_feed\ncolumns: {k: string, n: long}\n" + third + stream);
    }

    private static SavingPolicy policy(String allow) {
        return SavingPolicy.of(Settings.of(Map.of(Setting.SAVING_ALLOW.variable(), allow)));
    }
}
