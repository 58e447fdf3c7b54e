package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.twolane.scheduler.control.Page;
import io.twolane.scheduler.control.PassedValueView;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A passed value, as Airflow lists an XCom: without the value. */
record XcomResponse(
        @JsonUnwrapped DagName dag,
        String runId,
        String taskId,
        String taskDisplayName,
        int mapIndex,
        String key,
        Instant timestamp,
        @Nullable Instant logicalDate,
        Instant runAfter) {

    record Collection(List<XcomResponse> xcomEntries, long totalEntries) {}

    record WithValue(@JsonUnwrapped XcomResponse entry, String value) {}

    static XcomResponse of(PassedValueView entry) {
        return new XcomResponse(
                DagName.of(entry.dagId()),
                entry.runId(),
                entry.taskId(),
                entry.taskId(),
                entry.mapIndex(),
                entry.key(),
                entry.passedAt(),
                entry.logicalDate(),
                entry.runAfter());
    }

    static Collection of(Page<PassedValueView> page) {
        return new Collection(page.items().stream().map(XcomResponse::of).toList(), page.total());
    }
}
