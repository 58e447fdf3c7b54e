package io.twolane.serving.quality;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Counts one key's readings in each of a run of spans, by the rules of {@link KeyReview}, from its windows in order. */
final class KeyCalendar {
    private final List<KeyReview> spans = new ArrayList<>();

    /** Those of the spans in which something is expected, and the first of these that a window can still reach. */
    private final List<KeyReview> expecting;

    private int first;

    /** Each span runs from one edge to the next. */
    KeyCalendar(List<KeyStretch> stretches, List<Instant> edges, Instant now) {
        for (int i = 1; i < edges.size(); i++) {
            spans.add(new KeyReview(
                    stretches,
                    KeyStretch.second(edges.get(i - 1), KeyStretch.DAWN),
                    KeyStretch.second(edges.get(i), KeyStretch.DUSK),
                    now.getEpochSecond(),
                    false));
        }
        expecting = spans.stream().filter(span -> span.from() < span.to()).toList();
    }

    /** The end of the time whose windows it needs, since the last period may outlast its span. */
    long to() {
        return expecting.stream().mapToLong(KeyReview::to).max().orElse(KeyStretch.DAWN);
    }

    void add(PresenceWindow window) {
        while (first < expecting.size() && expecting.get(first).to() <= window.firstReading()) {
            first++;
        }
        for (int i = first; i < expecting.size() && expecting.get(i).from() <= window.lastReading(); i++) {
            expecting.get(i).add(window);
        }
    }

    List<ReadingCount> counts() {
        return spans.stream()
                .map(span -> span.result("")
                        .map(quality -> new ReadingCount(quality.expected(), quality.received()))
                        .orElse(ReadingCount.NONE))
                .toList();
    }
}
