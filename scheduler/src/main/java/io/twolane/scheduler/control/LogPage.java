package io.twolane.scheduler.control;

/**
 * A stretch of an attempt's log.
 *
 * @param next the offset to ask for next
 * @param more whether more can be read at once
 * @param finished whether the attempt has ended and this is the last of its log
 */
public record LogPage(String text, long next, boolean more, boolean finished) {}
