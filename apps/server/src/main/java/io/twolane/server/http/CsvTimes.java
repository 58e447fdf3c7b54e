package io.twolane.server.http;

import io.twolane.serving.csv.CsvCells;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How a download writes its times: in UTC, or as the feed's local time with its offset. */
public final class CsvTimes {
    public static final String PARAMETER = "csv.times";
    public static final String DESCRIPTION = "utc (the default), or local for the feed's time with its offset.";
    static final CsvTimes UTC = new CsvTimes(null);

    private enum Choice {
        UTC,
        LOCAL
    }

    private final @Nullable ZoneId zone;

    private CsvTimes(@Nullable ZoneId zone) {
        this.zone = zone;
    }

    /** The feed's zone is asked for only if it is needed. */
    public static CsvTimes of(Request request, boolean isCsv, Supplier<ZoneId> zone) {
        return areLocal(request, isCsv) ? new CsvTimes(zone.get()) : UTC;
    }

    public static boolean areLocal(Request request, boolean isCsv) {
        Optional<Choice> choice = request.query().choice(PARAMETER, Choice.class);
        if (choice.isPresent() && !isCsv) {
            throw ApiException.invalid("'" + PARAMETER + "' needs format=csv", "query", PARAMETER);
        }
        return choice.orElse(Choice.UTC) == Choice.LOCAL;
    }

    /** Any value but a time stays as it is. */
    @Nullable
    Object cell(@Nullable Object value) {
        return zone != null && value instanceof Instant time ? CsvCells.localTime(time, zone) : value;
    }
}
