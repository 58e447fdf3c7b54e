package io.twolane.scheduler.control;

import java.util.List;

/** Some of the things that a selection matches, and how many it matches in all. */
public record Page<T>(List<T> items, long total) {}
