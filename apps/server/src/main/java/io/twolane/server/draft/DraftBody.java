package io.twolane.server.draft;

import static java.util.Objects.requireNonNullElse;

import io.twolane.feed.ColumnType;
import io.twolane.ingestion.draft.Corrections;
import io.twolane.ingestion.draft.FeedDraft;
import io.twolane.ingestion.draft.Wording;
import io.twolane.server.http.ApiException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a draft. Whatever is left out is found in the sample.
 *
 * @param options the keys that {@code feed init} takes with {@code --set}
 * @param identity empty for none
 * @param poll the address, if the feed is to poll it
 * @param source a feed file to read the sample with, in place of a draft
 */
record DraftBody(
        @Nullable String name,
        @Nullable String timezone,
        @Nullable Map<String, String> options,
        @Nullable List<String> time,
        @Nullable Boolean loadTime,
        @Nullable List<String> identity,
        @Nullable Map<String, String> types,
        @Nullable List<String> by,
        @Nullable Map<String, List<String>> measures,
        @Nullable String poll,
        @Nullable String every,
        @Nullable String source) {

    DraftBody {
        refuseNull("options", options == null ? null : options.values());
        refuseNull("time", time);
        refuseNull("identity", identity);
        refuseNull("by", by);
        if (measures != null) {
            refuseNull("measures", measures.values());
            measures.values().forEach(kinds -> refuseNull("measures", kinds));
        }
    }

    FeedDraft.Request request() {
        if (name == null || name.isBlank()) {
            throw ApiException.invalid("the feed needs a name", "body", "name");
        }
        return new FeedDraft.Request(
                name,
                zone(),
                requireNonNullElse(options, Map.of()),
                requireNonNullElse(time, List.of()),
                Boolean.TRUE.equals(loadTime),
                requireNonNullElse(identity, List.of()),
                Map.of(),
                new Corrections(columnTypes(), identity != null && identity.isEmpty(), by, measures),
                Wording.FORM);
    }

    private ZoneId zone() {
        try {
            return ZoneId.of(requireNonNullElse(timezone, "UTC"));
        } catch (DateTimeException e) {
            throw ApiException.invalid(
                    "'" + timezone + "' is no time zone; give one such as Europe/Paris", "body", "timezone");
        }
    }

    private Map<String, ColumnType> columnTypes() {
        Map<String, ColumnType> chosen = new LinkedHashMap<>();
        if (types != null) {
            types.forEach((column, word) -> chosen.put(
                    column,
                    Arrays.stream(ColumnType.values())
                            .filter(type -> type.toString().equals(word))
                            .findFirst()
                            .orElseThrow(() -> ApiException.invalid("'" + word + "' is no type", "body", "types"))));
        }
        return chosen;
    }

    private static void refuseNull(String field, @Nullable Collection<?> values) {
        if (values != null && values.stream().anyMatch(Objects::isNull)) {
            throw ApiException.invalid("'" + field + "' holds a null", "body", field);
        }
    }
}
