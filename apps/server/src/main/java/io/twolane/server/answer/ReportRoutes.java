package io.twolane.server.answer;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.twolane.config.Suggestions;
import io.twolane.feed.Feed;
import io.twolane.feed.Report;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.CsvAnswer;
import io.twolane.server.http.CsvTimes;
import io.twolane.server.http.JsonReply;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.server.http.WrittenAs;
import io.twolane.serving.report.JsonRows;
import io.twolane.serving.report.Reports;
import io.twolane.serving.report.StoredReport;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A feed's reports, as its last batch run computed them. */
public final class ReportRoutes {
    private static final int MAX_ROWS = 100_000;
    private static final int MAX_PAGE_CHARS = 16 << 20;

    /** A download holds a database connection for as long as its reader takes. */
    private static final int MAX_DOWNLOADS = 2;

    private static final List<String> PARAMETERS = List.of("format", "limit", "offset", CsvTimes.PARAMETER);

    private enum Format {
        JSON,
        CSV
    }

    record Listed(
            String name,
            String description,
            @Nullable Instant computedAt,
            int rowCount,
            @Nullable String location) {}

    /** A row as it was stored. */
    @WrittenAs(ObjectNode.class)
    record Row(@JsonValue RawValue json) {}

    record Page(
            List<Row> rows,
            List<StoredReport.Column> columns,
            @Nullable Instant computedAt,
            @Nullable String next) {}

    private final FeedResolver feeds;
    private final Reports reports;
    private final Semaphore downloads = new Semaphore(MAX_DOWNLOADS);

    public ReportRoutes(FeedResolver feeds, Reports reports) {
        this.feeds = feeds;
        this.reports = reports;
    }

    public void register(Routes routes) {
        routes.get("/api/feeds/{feed}/reports", Role.VIEWER, "List a feed's reports.")
                .rows(Listed.class, request -> {
                    Feed feed = feeds.of(request);
                    return feed.reports().stream()
                            .map(report -> listed(feed, report))
                            .toList();
                });
        routes.get("/api/feeds/{feed}/reports/{report}", Role.VIEWER, "Read a report. Each column is a filter too.")
                .query("format", Parameter.Type.STRING, "json (the default) or csv.")
                .query(CsvTimes.PARAMETER, Parameter.Type.STRING, CsvTimes.DESCRIPTION)
                .paged()
                .jsonOrCsv(Page.class, this::read);
    }

    private Listed listed(Feed feed, Report report) {
        return reports.find(feed.name(), report.name())
                .map(stored -> new Listed(
                        report.name(), report.description(), stored.computedAt(), stored.rowCount(), stored.location()))
                .orElse(new Listed(report.name(), report.description(), null, 0, null));
    }

    private void read(Request request, JsonReply<Page> json) throws IOException {
        Feed feed = feeds.of(request);
        String name = request.path("report");
        List<String> known = feed.reports().stream().map(Report::name).toList();
        if (!known.contains(name)) {
            throw ApiException.notFound("there is no report '" + name + "'; " + Suggestions.hint(name, known));
        }
        boolean csv = request.query().choice("format", Format.class).orElse(Format.JSON) == Format.CSV;
        CsvTimes times = CsvTimes.of(request, csv, feed::timezone);
        if (csv) {
            download(request, feed.name(), name, times);
        } else {
            json.send(reports.read(feed.name(), name, (report, rows) -> page(request, report, rows))
                    .orElse(new Page(List.of(), List.of(), null, null)));
        }
    }

    private static Page page(Request request, StoredReport report, Stream<String> all) {
        int limit = request.query().integer("limit", 1, MAX_ROWS).orElse(MAX_ROWS);
        Iterator<String> selected = select(request, report, all).iterator();
        List<Row> rows = new ArrayList<>();
        long chars = 0;
        while (rows.size() < limit && chars < MAX_PAGE_CHARS && selected.hasNext()) {
            String row = selected.next();
            chars += row.length();
            rows.add(new Row(new RawValue(row)));
        }
        return new Page(
                rows, report.columns(), report.computedAt(), selected.hasNext() ? request.nextPage(rows.size()) : null);
    }

    private void download(Request request, String feed, String name, CsvTimes times) throws IOException {
        int limit = request.query().integer("limit", 1, Integer.MAX_VALUE).orElse(Integer.MAX_VALUE);
        if (!downloads.tryAcquire()) {
            throw new ApiException(429, MAX_DOWNLOADS + " reports are being downloaded; try again");
        }
        try {
            Optional<CsvAnswer> sent = reports.read(feed, name, (report, all) -> {
                Stream<String> rows = select(request, report, all).limit(limit);
                CsvAnswer table = new CsvAnswer(request, feed + "_" + name, times);
                table.row(
                        report.columns().stream().map(StoredReport.Column::name).toList());
                rows.forEach(row -> table.row(cells(report, row)));
                return table;
            });
            sent.orElseThrow(() -> ApiException.notFound(
                            "the report '" + name + "' is there once a batch run has computed it"))
                    .finish();
        } finally {
            downloads.release();
        }
    }

    /** A report's times are stored as text. */
    private static List<@Nullable Object> cells(StoredReport report, String row) {
        List<@Nullable Object> cells = new ArrayList<>(JsonRows.cells(JsonRows.parse(row)));
        for (int i = 0; i < cells.size(); i++) {
            if (report.columns().get(i).type().equals("timestamp") && cells.get(i) instanceof String time) {
                cells.set(i, Instant.parse(time));
            }
        }
        return cells;
    }

    private static Stream<String> select(Request request, StoredReport report, Stream<String> rows) {
        List<String> allowed = new ArrayList<>(PARAMETERS);
        report.columns().forEach(column -> allowed.add(column.name()));
        request.query().allowOnly(allowed);
        Map<String, List<String>> filters = request.query().without(PARAMETERS.toArray(String[]::new));
        return rows.filter(row -> filters.isEmpty() || passes(JsonRows.parse(row), filters))
                .skip(request.offset());
    }

    private static boolean passes(ObjectNode row, Map<String, List<String>> filters) {
        return filters.entrySet().stream().allMatch(filter -> {
            JsonNode value = row.path(filter.getKey());
            return filter.getValue().contains(value.isNull() ? "" : value.asText());
        });
    }
}
