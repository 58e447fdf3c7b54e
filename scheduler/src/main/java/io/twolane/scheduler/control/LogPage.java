package io.twolane.scheduler.control;

import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of an attempt's log.
 *
 * @param times when the text was stored, by the index at which each time begins; older logs have none
 * @param next the offset to ask for next
 * @param more whether more can be read at once
 * @param finished whether the attempt has ended and this is the last of its log
 */
public record LogPage(String text, NavigableMap<Integer, Instant> times, long next, boolean more, boolean finished) {
    /** A line, with the time of its first character. */
    public record Line(String text, @Nullable Instant time) {}

    /** Splits the text as {@link String#lines} does, and as lazily, since a log can have millions of lines. */
    public Stream<Line> lines() {
        return Stream.iterate(0, start -> start < text.length(), this::nextLine).map(start -> {
            Map.Entry<Integer, Instant> time = times.floorEntry(start);
            return new Line(text.substring(start, lineEnd(start)), time == null ? null : time.getValue());
        });
    }

    private int nextLine(int start) {
        int end = lineEnd(start);
        return end + (text.startsWith("\r\n", end) ? 2 : 1);
    }

    private int lineEnd(int start) {
        int end = start;
        while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
            end++;
        }
        return end;
    }
}
