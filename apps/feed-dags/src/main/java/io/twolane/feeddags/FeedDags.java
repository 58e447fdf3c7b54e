package io.twolane.feeddags;

import io.twolane.config.ConfigException;
import io.twolane.database.Json;
import io.twolane.feed.Feed;
import io.twolane.feed.source.SourceKind;
import io.twolane.scheduler.dag.DagParser;
import io.twolane.scheduler.dag.DagSource;
import io.twolane.scheduler.schedule.Timetable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes a feed's DAGs in the same YAML that users write theirs in. */
public final class FeedDags {
    private FeedDags() {}

    public static List<DagSource> of(Feed feed) {
        List<String> texts = new ArrayList<>(List.of(batch(feed), verify(feed)));
        if (feed.stream() != null) {
            String about = "Reads the topic " + feed.stream().topic() + " into the lake and the real-time views.";
            texts.add(service(feed, "stream", about, feed.paused(), FeedTask.FEED_STREAM));
            if (SourceKind.of(feed).stream().anyMatch(SourceKind::isLive)) {
                texts.add(liveSources(feed));
            }
            if (feed.simulator() != null) {
                about = "Sends simulated messages to the topic " + feed.stream().topic() + ".";
                texts.add(service(feed, "producer", about, true, FeedTask.FEED_SIMULATE));
            }
        }
        return texts.stream()
                .map(text -> new DagSource(feed.place().file(), text))
                .toList();
    }

    /** Refuses a feed whose DAGs would be refused. The schedule is the only part of them that its author wrote. */
    public static void check(Feed feed) {
        try {
            of(feed).forEach(DagParser::parse);
        } catch (ConfigException e) {
            throw feed.history().schedulePlace().error(e.reason());
        }
    }

    public static String batchId(String feed) {
        return feed + "_batch";
    }

    public static String streamId(String feed) {
        return feed + "_stream";
    }

    public static String producerId(String feed) {
        return feed + "_producer";
    }

    /** The DAGs whose runs store something of the feed. */
    public static List<String> writerIds(String feed) {
        return List.of(batchId(feed), streamId(feed), feed + "_source", feed + "_verify");
    }

    /** The intervals of the feed's batch runs; null if its schedule does not repeat. */
    public static @Nullable Timetable batchTimetable(Feed feed) {
        return DagParser.parse(new DagSource(feed.place().file(), batch(feed))).timetable();
    }

    private static String batch(Feed feed) {
        boolean reports = !feed.reports().isEmpty();
        List<SourceKind> sources =
                SourceKind.of(feed).stream().filter(kind -> !kind.isLive()).toList();
        String before = sources.stream().map(FeedDags::taskId).collect(Collectors.joining(", "));
        return """
                dag_id: %1$s_batch
                description: Loads new history files and builds the batch views.
                tags: ["%1$s"]
                schedule: %2$s
                timezone: %3$s
                paused: %4$s
                max_active_runs: 1
                params:
                  full: false      # recompute every day, not only those that changed
                  replay: false    # read the rejects again by today's rules
                tasks:
                %7$s  load_files: {type: feed_load, feed: "%1$s", %8$sretries: 3, retry_delay: 5s}
                  # A refused file does not hold up the others.
                  build_views: {type: feed_views, feed: "%1$s", after: [load_files], trigger_rule: all_done, retries: 3, retry_delay: 5s}
                  %5$s
                  upkeep: {type: feed_upkeep, feed: "%1$s", after: [build_views], retries: 3, retry_delay: 5s}
                  # A run's state is that of its last tasks, so this one makes a refused file fail the run.
                  done: {type: noop, after: [%9$sload_files, %6$supkeep]}
                """.formatted(
                        feed.name(),
                        Json.write(feed.history().schedule()),
                        Json.write(feed.timezone().getId()),
                        feed.paused(),
                        reportsTask(feed),
                        reports ? "build_reports, " : "",
                        tasks(feed, sources, ", retries: 2, retry_delay: 5s"),
                        // A source that fails does not hold up the files that are there.
                        sources.isEmpty() ? "" : "after: [" + before + "], trigger_rule: all_done, ",
                        sources.isEmpty() ? "" : before + ", ");
    }

    private static String liveSources(Feed feed) {
        return """
                # A service restarts when this text changes. Declaration: %2$s
                dag_id: %1$s_source
                description: %3$s
                tags: ["%1$s"]
                service: true
                paused: %4$s
                tasks:
                %5$s""".formatted(
                feed.name(),
                feed.fingerprint(),
                Json.write("Sends the source's messages to the topic "
                        + feed.requireStream().topic() + "."),
                feed.paused(),
                tasks(
                        feed,
                        SourceKind.of(feed).stream().filter(SourceKind::isLive).toList(),
                        ""));
    }

    private static String tasks(Feed feed, List<SourceKind> sources, String keys) {
        return sources.stream()
                .map(kind -> "  %s: {type: feed_%s, feed: \"%s\"%s}\n".formatted(taskId(kind), kind, feed.name(), keys))
                .collect(Collectors.joining());
    }

    private static String taskId(SourceKind source) {
        return switch (source) {
            case POLL, MQTT -> source.toString();
            case FETCH -> "fetch_files";
            case FOLDER -> "read_folder";
        };
    }

    private static String reportsTask(Feed feed) {
        return feed.reports().isEmpty()
                ? "# This feed declares no reports."
                : "build_reports: {type: feed_reports, feed: \"%s\", after: [build_views], retries: 2, retry_delay: 5s}"
                        .formatted(feed.name());
    }

    private static String verify(Feed feed) {
        return """
                dag_id: %1$s_verify
                description: Recomputes the views from the lake, and fails if what is served differs.
                tags: ["%1$s"]
                max_active_runs: 1
                tasks:
                  verify: {type: feed_verify, feed: "%1$s"}
                """.formatted(feed.name());
    }

    private static String service(Feed feed, String name, String description, boolean paused, FeedTask task) {
        return """
                # A service restarts when this text changes. Declaration: %6$s
                dag_id: %1$s_%2$s
                description: %3$s
                tags: ["%1$s"]
                service: true
                paused: %4$s
                tasks:
                  %2$s: {type: %5$s, feed: "%1$s"}
                """.formatted(feed.name(), name, Json.write(description), paused, task.type(), feed.fingerprint());
    }
}
