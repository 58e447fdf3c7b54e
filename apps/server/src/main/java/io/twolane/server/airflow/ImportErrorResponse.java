package io.twolane.server.airflow;

import io.twolane.scheduler.control.ImportErrorView;
import io.twolane.scheduler.control.Page;
import java.time.Instant;
import java.util.List;

/** A fault in a file, as Airflow writes it. Airflow lacks {@code line}. */
record ImportErrorResponse(
        long importErrorId, String filename, int line, String stackTrace, Instant timestamp, String bundleName) {
    record Collection(List<ImportErrorResponse> importErrors, long totalEntries) {}

    static ImportErrorResponse of(ImportErrorView view) {
        return new ImportErrorResponse(
                view.id(),
                view.error().place().file(),
                view.error().place().line(),
                view.error().toString(),
                view.seenAt(),
                DagVersionResponse.BUNDLE);
    }

    static Collection of(Page<ImportErrorView> page) {
        return new Collection(page.items().stream().map(ImportErrorResponse::of).toList(), page.total());
    }
}
