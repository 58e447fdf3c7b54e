package io.twolane.scheduler.schedule;

import java.time.Instant;

/** The time that a run covers: from its start, which is the logical date, up to but not including its end. */
public record Interval(Instant start, Instant end) {}
