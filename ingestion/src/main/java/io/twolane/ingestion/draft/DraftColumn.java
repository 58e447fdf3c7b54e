package io.twolane.ingestion.draft;

import io.twolane.feed.ColumnType;
import java.util.List;

/**
 * A column of the drafted feed.
 *
 * @param sources what the sample calls it; two names where a date and a time are joined
 */
record DraftColumn(String name, ColumnType type, List<String> sources) {
    DraftColumn as(ColumnType newType) {
        return new DraftColumn(name, newType, sources);
    }

    /** Whether the name says that the values stand for things, and so are not to be added up. */
    boolean isNamedLikeId() {
        return name.matches("(.*_)?(id|code|key|no|nr)|id(entifi[a-z]+)?_.*");
    }
}
