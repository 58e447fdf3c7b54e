package io.twolane.server.source;

import io.twolane.config.ConfigException;
import io.twolane.feed.Feed;
import io.twolane.feed.SqlTable;
import io.twolane.feeddags.FeedDags;
import io.twolane.ingestion.kafka.TopicAdmin;
import io.twolane.scheduler.control.Dags;
import io.twolane.scheduler.dag.DagParser;
import io.twolane.scheduler.dag.DagSource;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.declaration.Declarations;
import io.twolane.serving.declaration.SourceVersions;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps a saved feed from taking a DAG, an SQL table or a topic that is another's. */
final class TakenNames {
    private static final int VERSIONS_SEARCHED = 100;

    private final Declarations declarations;
    private final SourceVersions versions;
    private final Dags dags;
    private final TopicAdmin topics;

    TakenNames(Declarations declarations, SourceVersions versions, Dags dags, TopicAdmin topics) {
        this.declarations = declarations;
        this.versions = versions;
        this.dags = dags;
        this.topics = topics;
    }

    /** A feed's DAG would displace a DAG file's of the same id. */
    void checkDags(Feed feed) {
        for (DagSource source : FeedDags.of(feed)) {
            String id = DagParser.parse(source).id();
            dags.find(id)
                    .filter(other -> !other.stale())
                    .map(other -> other.dag().source().file())
                    .filter(file -> file.startsWith("dags/"))
                    .ifPresent(file -> {
                        throw feed.place().error("the feed needs the DAG '" + id + "', which " + file + " defines");
                    });
        }
    }

    void checkTables(Feed feed) {
        Set<String> added = tables(feed);
        declarations.find(feed.name()).ifPresent(present -> added.removeAll(tables(present.feed())));
        for (Feed other : others(feed.name())) {
            tables(other).stream().filter(added::contains).findFirst().ifPresent(table -> {
                throw feed.place().error("the SQL table '" + table + "' belongs to the feed '" + other.name() + "'");
            });
        }
    }

    /** Removing a feed leaves its topic, so one that an earlier version named is still the feed's own. */
    boolean isUnclaimed(String feed, String topic) {
        if (others(feed).stream().anyMatch(other -> uses(other, topic))) {
            return false;
        }
        return versions.list(feed, VERSIONS_SEARCHED, 0).stream().anyMatch(version -> uses(version.source(), topic))
                || topics.id(topic).isEmpty();
    }

    private List<Feed> others(String name) {
        return declarations.feeds().stream()
                .map(AdoptedFeed::feed)
                .filter(other -> !other.name().equals(name))
                .toList();
    }

    private static Set<String> tables(Feed feed) {
        return SqlTable.of(feed).stream()
                .flatMap(table -> Stream.concat(Stream.of(table), table.builtTables().stream()))
                .map(SqlTable::name)
                .collect(Collectors.toSet());
    }

    private static boolean uses(String source, String topic) {
        try {
            return uses(Feed.parse("", source), topic);
        } catch (ConfigException noLongerValid) {
            return false;
        }
    }

    private static boolean uses(Feed feed, String topic) {
        return (feed.stream() != null && feed.stream().topic().equals(topic))
                || feed.alerts().stream()
                        .anyMatch(alert -> Objects.equals(alert.notices().topic(), topic));
    }
}
