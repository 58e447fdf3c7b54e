package io.twolane.server.monitor;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.SchedulerStatus;
import io.twolane.server.feed.FeedMonitor;
import io.twolane.server.feed.FeedStatus;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.source.SourceStatus;
import io.twolane.serving.stream.Lane;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** {@code /metrics}. Every server gives the same figures, and they outlive its restarts. */
public final class MetricsRoute {
    private final HealthChecks health;
    private final FeedMonitor feeds;
    private final Scheduler scheduler;

    public MetricsRoute(HealthChecks health, FeedMonitor feeds, Scheduler scheduler) {
        this.health = health;
        this.feeds = feeds;
        this.scheduler = scheduler;
    }

    public void register(Routes routes) {
        routes.get("/metrics", Role.VIEWER, "Give metrics in Prometheus's text format.")
                .text("text/plain; version=0.0.4", request -> collect().toString());
    }

    private PrometheusText collect() {
        PrometheusText metrics = new PrometheusText();
        health.report()
                .parts()
                .forEach((name, part) -> metrics.gauge("up", "0 if the part is unhealthy, else 1.")
                        .add(part.status() == ComponentHealth.Status.UNHEALTHY ? 0 : 1, "part", name));
        feeds.statuses().forEach(status -> feed(metrics, status));
        tasks(metrics);
        return metrics;
    }

    private static void feed(PrometheusText metrics, FeedStatus status) {
        String feed = status.feed();
        PrometheusText.Family records =
                metrics.gauge("feed_records", "Messages and rows by outcome. A replay or a retraction can lower them.");
        records.add(status.accepted(), "feed", feed, "outcome", "accepted");
        records.add(status.filtered(), "feed", feed, "outcome", "filtered");
        records.add(status.rejected(), "feed", feed, "outcome", "rejected");
        PrometheusText.Family updated =
                metrics.gauge("feed_updated_timestamp_seconds", "When the layer last took new data.");
        updated.add(seconds(status.freshness().batch().updatedAt()), "feed", feed, "layer", "batch");
        for (SourceStatus source : status.sources()) {
            metrics.gauge("feed_source_up", "0 while the source is failing, else 1.")
                    .add(source.state() == SourceStatus.State.FAILING ? 0 : 1, "feed", feed, "source", source.source());
        }
        FeedStatus.OfStream stream = status.stream();
        if (stream == null) {
            return;
        }
        updated.add(seconds(stream.liveAt()), "feed", feed, "layer", "realtime");
        updated.add(seconds(stream.archivedAt()), "feed", feed, "layer", "lake");
        PrometheusText.Family lag =
                metrics.gauge("feed_lag_messages", "Offsets in Kafka that the layer does not have.");
        lag.add(stream.lag(), "feed", feed, "layer", "realtime");
        lag.add(stream.pending(), "feed", feed, "layer", "lake");
        for (Lane lane : Lane.values()) {
            boolean troubled = stream.troubles().stream().anyMatch(trouble -> trouble.lane() == lane);
            metrics.gauge("feed_lane_up", "0 while the lane is failing or stuck, else 1.")
                    .add(troubled ? 0 : 1, "feed", feed, "lane", lane.toString());
        }
        metrics.gauge("feed_messages_per_second", "The rate over about ten seconds.")
                .add(stream.rate(), "feed", feed);
        metrics.counter("feed_lost_messages_total", "Offsets that Kafka dropped before the lake had them.")
                .add(stream.lost(), "feed", feed);
    }

    private void tasks(PrometheusText metrics) {
        metrics.gauge("workers", "Workers that are taking tasks.")
                .add(scheduler.status().workers().size());
        metrics.gauge("import_errors", "Faults in feed and DAG files.")
                .add(scheduler.dags().importErrors().size());
        PrometheusText.Family tasks = metrics.gauge("tasks", "Tasks of unfinished runs, by state.");
        scheduler.status().taskCounts().forEach((state, count) -> tasks.add(count, "state", state.word()));
        PrometheusText.Family attempts =
                metrics.counter("task_attempts_total", "Attempts that have ended, by outcome.");
        PrometheusText.Family durations = metrics.summary("task_duration_seconds", "How long they took.");
        for (SchedulerStatus.OutcomeTotal outcome : scheduler.status().outcomes()) {
            String[] labels = {
                "dag",
                outcome.dagId(),
                "type",
                outcome.type(),
                "state",
                outcome.state().word()
            };
            attempts.add(outcome.attempts(), labels);
            durations.addPart("_sum", outcome.seconds(), labels);
            durations.addPart("_count", outcome.attempts(), labels);
        }
    }

    private static @Nullable Long seconds(@Nullable Instant time) {
        return time == null ? null : time.getEpochSecond();
    }
}
