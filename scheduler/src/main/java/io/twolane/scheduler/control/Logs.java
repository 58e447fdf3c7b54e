package io.twolane.scheduler.control;

import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.StoreSession;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The logs of attempts, which live in the database so that any server can show what any worker ran. */
public final class Logs {
    private static final int MAX_CHUNKS = 2_000;
    private static final int PAGE = 512 * 1024;

    /** Starts one chunk early, to learn whether the log so far ends with a whole line. */
    private static final String CHUNKS = """
            SELECT start_at, text, stored_at FROM (
                SELECT start_at, text, stored_at,
                    sum(end_at - start_at) OVER (ORDER BY start_at) - (end_at - start_at) AS before
                FROM scheduler.log_chunk
                WHERE attempt_id = :attempt AND start_at >= (
                    SELECT coalesce(max(start_at), 0) FROM scheduler.log_chunk
                    WHERE attempt_id = :attempt AND start_at < :offset)
                ORDER BY start_at LIMIT :most
            ) AS chunk
            WHERE before < :page ORDER BY start_at
            """;

    private static final String LENGTH =
            "SELECT end_at FROM scheduler.log_chunk WHERE attempt_id = :attempt ORDER BY start_at DESC LIMIT 1";

    private record Chunk(long start, String text, @Nullable Instant storedAt) {}

    private final SchedulerStore store;

    public Logs(SchedulerStore store) {
        this.store = store;
    }

    /** Reads on from an offset, 0 at first. The last page ends with a line that says how the attempt ended. */
    public LogPage read(TaskView task, int tryNumber, long offset) {
        return store.read(session -> {
            // The attempt is read first: once it has ended, its log is known to be complete.
            AttemptView attempt = Tasks.attempts(session, task).stream()
                    .filter(one -> one.tryNumber() == tryNumber)
                    .findFirst()
                    .orElseThrow(() ->
                            SchedulerException.notFound("The task '" + task.taskId() + "' has no try " + tryNumber));
            return read(session, attempt, offset);
        });
    }

    public LogPage readAll(String dagId, String runId, String taskId, int tryNumber, long offset) {
        return readAll(new Tasks(store).get(dagId, runId, taskId), tryNumber, offset);
    }

    /** All that is stored of the log so far. */
    public LogPage readAll(TaskView task, int tryNumber, long offset) {
        StringBuilder text = new StringBuilder();
        NavigableMap<Integer, Instant> times = new TreeMap<>();
        LogPage page = new LogPage("", times, offset, true, false);
        while (page.more()) {
            page = read(task, tryNumber, page.next());
            page.times().forEach((index, time) -> times.put(text.length() + index, time));
            text.append(page.text());
        }
        return new LogPage(text.toString(), times, page.next(), false, page.finished());
    }

    private static LogPage read(StoreSession session, AttemptView attempt, long offset) {
        long length = session.query(LENGTH)
                .bind("attempt", attempt.id())
                .mapTo(Long.class)
                .findOne()
                .orElse(0L);
        List<Chunk> chunks = session.query(CHUNKS)
                .bind("attempt", attempt.id())
                .bind("offset", offset)
                .bind("page", PAGE)
                .bind("most", MAX_CHUNKS)
                .map(ResultRow.mapper(
                        row -> new Chunk(row.whole("start_at"), row.text("text"), row.instantOrNull("stored_at"))))
                .list();
        StringBuilder text = new StringBuilder();
        NavigableMap<Integer, Instant> times = new TreeMap<>();
        long position = offset;
        boolean wholeLine = true;
        for (Chunk chunk : chunks) {
            if (chunk.start > position) {
                text.append(String.format(
                        Locale.ROOT,
                        "%n[twolane] The log was cut here: %,d characters are left out.%n",
                        chunk.start - position));
                position = chunk.start;
            }
            if (chunk.storedAt != null) {
                times.put(text.length(), chunk.storedAt);
            }
            int seen = (int) Math.min(position - chunk.start, chunk.text.length());
            text.append(chunk.text, seen, chunk.text.length());
            position += chunk.text.length() - seen;
            wholeLine = chunk.text.endsWith("\n");
        }
        boolean more = position > offset && position < length;
        boolean finished = !more && attempt.state().isTerminal();
        if (finished) {
            text.append(wholeLine ? "" : "\n");
            if (attempt.endedAt() != null) {
                times.put(text.length(), attempt.endedAt());
            }
            text.append(lastLine(attempt));
        }
        return new LogPage(text.toString(), times, position, more, finished);
    }

    private static String lastLine(AttemptView attempt) {
        String reason = attempt.reason() == null ? "" : ": " + attempt.reason();
        return "[twolane] Try " + attempt.tryNumber() + " ended as "
                + attempt.state().word() + reason + "\n";
    }
}
