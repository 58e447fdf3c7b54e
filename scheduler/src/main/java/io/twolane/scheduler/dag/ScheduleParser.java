package io.twolane.scheduler.dag;

import io.twolane.config.Durations;
import io.twolane.config.Times;
import io.twolane.config.YamlNode;
import io.twolane.scheduler.schedule.Cron;
import io.twolane.scheduler.schedule.FixedInterval;
import io.twolane.scheduler.schedule.Once;
import io.twolane.scheduler.schedule.Schedule;
import io.twolane.scheduler.schedule.Ticks;
import io.twolane.scheduler.schedule.Timetable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;

/** Reads when a DAG runs. */
final class ScheduleParser {
    private ScheduleParser() {}

    static List<String> follows(YamlNode root) {
        YamlNode schedule = root.get("schedule");
        if (!schedule.isMap()) {
            return List.of();
        }
        if (schedule.allowing("after", "after_all").entries().size() > 1) {
            throw schedule.error("give either 'after' or 'after_all'");
        }
        String key = followsAll(root) ? "after_all" : "after";
        List<YamlNode> others = schedule.get(key).items();
        if (others.isEmpty()) {
            throw schedule.error("'" + key + "' must name the DAG to follow");
        }
        return others.stream().map(Ids::read).distinct().toList();
    }

    static boolean followsAll(YamlNode root) {
        return root.get("schedule").isMap() && root.get("schedule").has("after_all");
    }

    static Optional<Schedule> schedule(YamlNode root, ZoneId zone) {
        Optional<Instant> start = root.get("start_date").optional(node -> date(node, zone));
        Optional<Instant> end = root.get("end_date").optional(node -> date(node, zone));
        boolean catchup = root.get("catchup").optional(YamlNode::flag).orElse(false);
        if (start.isPresent() && end.isPresent() && end.get().isBefore(start.get())) {
            throw root.get("end_date").error("'end_date' is before 'start_date'");
        }
        YamlNode schedule = root.get("schedule");
        if (!schedule.isPresent() || schedule.isMap()) {
            return Optional.empty();
        }
        if (schedule.text().strip().equals(Once.PRESET)) {
            return Optional.of(new Once(start.orElse(null), end.orElse(null)));
        }
        Instant anchor = start.orElse(Instant.EPOCH);
        Ticks ticks = schedule.as(text -> ticks(text.strip(), zone, anchor));
        return Optional.of(new Timetable(ticks, zone, start.orElse(null), end.orElse(null), catchup));
    }

    private static Ticks ticks(String text, ZoneId zone, Instant anchor) {
        String length = text.replaceFirst("^@?every\\s+", "");
        boolean interval = !length.equals(text) || text.matches("\\d+\\s*[a-z].*");
        return interval ? new FixedInterval(Durations.parse(length), anchor) : new Cron(text, zone);
    }

    private static Instant date(YamlNode node, ZoneId zone) {
        try {
            return Times.parse(node.text(), zone).truncatedTo(ChronoUnit.MILLIS);
        } catch (DateTimeException e) {
            throw node.error("'" + node.key() + "' is not a valid date: " + e.getMessage());
        }
    }
}
