package io.twolane.scheduler.dag;

import io.twolane.config.YamlNode;
import io.twolane.config.notice.Recipients;
import io.twolane.scheduler.schedule.Cron;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * By when a run must have succeeded: some time after it was due, or the next time that the clock shows an hour.
 *
 * @param text as it was written
 */
public record Deadline(
        String text, Duration delay, @Nullable Cron clock, Recipients recipients) {
    /** With no {@code on_deadline}, those who hear of a failure are told. */
    static Optional<Deadline> parse(YamlNode root, ZoneId zone) {
        YamlNode node = root.get("deadline");
        YamlNode told = root.get(root.get("on_deadline").isPresent() ? "on_deadline" : "on_failure");
        if (!node.isPresent()) {
            if (root.get("on_deadline").isPresent()) {
                throw told.error("'on_deadline' needs a 'deadline', such as 2h or \"07:00\"");
            }
            return Optional.empty();
        }
        if (!told.isPresent()) {
            throw node.error("a deadline needs somebody to tell: give 'on_deadline' or 'on_failure'");
        }
        Recipients recipients = NoticeRules.read(told);
        if (!node.text().contains(":")) {
            return Optional.of(new Deadline(node.text(), TaskParser.positive(node), null, recipients));
        }
        if (!node.text().matches("([01]?\\d|2[0-3]):[0-5]\\d")) {
            throw node.error("'deadline' must be a duration such as 2h, or a time of day such as \"07:00\"");
        }
        LocalTime time = LocalTime.parse(node.text().replaceFirst("^\\d:", "0$0"));
        Cron clock = new Cron(time.getMinute() + " " + time.getHour() + " * * *", zone);
        return Optional.of(new Deadline(node.text(), Duration.ZERO, clock, recipients));
    }

    /** The deadline of a run that is due at this instant. */
    public Instant of(Instant due) {
        return clock == null ? due.plus(delay) : clock.after(due);
    }

    /** The latest instant at which a run can have been due, if its deadline has passed by now. */
    public Instant lastDueBy(Instant now) {
        return clock == null ? now.minus(delay) : clock.atOrBefore(now).minusNanos(1_000);
    }
}
