package io.twolane.server.answer;

import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import io.twolane.database.Json;
import io.twolane.feed.Feed;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.CsvAnswer;
import io.twolane.server.http.JsonReply;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Parameters;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.incident.Incident;
import io.twolane.serving.incident.Incidents;
import io.twolane.serving.report.JsonRows;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A feed's incidents. */
final class IncidentRoutes {
    private static final int USUAL_ROWS = 100;
    private static final int MAX_ROWS = 10_000;
    private static final int MAX_NOTE_CHARS = 1_000;

    private enum Format {
        JSON,
        CSV
    }

    record Page(List<Incident> rows, @Nullable String next) {}

    record Acknowledgement(@Nullable String note) {}

    private final FeedResolver feeds;
    private final Incidents incidents;

    IncidentRoutes(FeedResolver feeds, Incidents incidents) {
        this.feeds = feeds;
        this.incidents = incidents;
    }

    void register(Routes routes) {
        routes.get("/api/feeds/{feed}/incidents", Role.VIEWER, "List a feed's incidents, the latest to open first.")
                .query("alert", Parameter.Type.STRING, "Only those of this alert. May be repeated.")
                .query("key", Parameter.Type.STRING, "Only those of this key.")
                .query("open", Parameter.Type.BOOLEAN, "Only the open ones, or only the closed.")
                .query("acknowledged", Parameter.Type.BOOLEAN, "Only the acknowledged ones, or only the others.")
                .query("from", Parameter.Type.TIME, "Only those that lasted until this time or later.")
                .query("to", Parameter.Type.TIME, "Only those that opened before this time.")
                .query("format", Parameter.Type.STRING, "json (the default) or csv.")
                .paged()
                .jsonOrCsv(Page.class, this::list);
        routes.get("/api/feeds/{feed}/incidents/{id}", Role.VIEWER, "Read one incident.")
                .json(
                        Incident.class,
                        request -> incidents
                                .find(feeds.of(request).name(), id(request))
                                .orElseThrow(() -> missing(request)));
        routes.post(
                        "/api/feeds/{feed}/incidents/{id}/acknowledge",
                        Role.OPERATOR,
                        "Say that somebody is seeing to an incident.")
                .field("note", Parameter.Type.STRING, "What is known, or is being done.")
                .audit("incident.acknowledge")
                .json(Incident.class, this::acknowledge);
    }

    /** The id in the path, or one that nothing has. */
    static long id(Request request) {
        return request.path("id").matches("\\d{1,18}") ? Long.parseLong(request.path("id")) : -1;
    }

    /** Checks a remark's length, and puts it in the audit log. */
    static @Nullable String remark(Request request, String field, @Nullable String text) {
        if (text != null) {
            if (text.length() > MAX_NOTE_CHARS) {
                throw ApiException.invalid("'" + field + "' may have " + MAX_NOTE_CHARS + " characters", "body", field);
            }
            request.audit(field, text);
        }
        return text;
    }

    private void list(Request request, JsonReply<Page> json) throws IOException {
        Feed feed = feeds.of(request);
        Parameters query = request.query();
        query.allowOnly(List.of("alert", "key", "open", "acknowledged", "from", "to", "format", "limit", "offset"));
        List<String> asked = query.all("alert");
        Incidents.Selection selection = new Incidents.Selection(
                asked.isEmpty() ? asked : AlertRoutes.names(feed, asked),
                query.text("key"),
                query.flag("open"),
                query.flag("acknowledged"),
                query.time("from", feed.timezone()),
                query.time("to", feed.timezone()));
        if (query.choice("format", Format.class).orElse(Format.JSON) == Format.CSV) {
            download(request, feed.name(), selection);
        } else {
            int limit = query.integer("limit", 1, MAX_ROWS).orElse(USUAL_ROWS);
            List<Incident> rows = incidents.page(feed.name(), selection, null, limit + 1, request.offset());
            json.send(new Page(
                    rows.stream().limit(limit).toList(), rows.size() > limit ? request.nextPage(limit) : null));
        }
    }

    /** It reads a page at a time, so a slow reader holds no connection to the database. */
    private void download(Request request, String feed, Incidents.Selection selection) throws IOException {
        int left = request.query().integer("limit", 1, Integer.MAX_VALUE).orElse(Integer.MAX_VALUE);
        List<Incident> page = incidents.page(feed, selection, null, Math.min(left, MAX_ROWS), request.offset());
        CsvAnswer table = new CsvAnswer(request, feed + "_incidents");
        table.row(
                Json.MAPPER
                        .getSerializationConfig()
                        .introspect(Json.MAPPER.constructType(Incident.class))
                        .findProperties()
                        .stream()
                        .map(BeanPropertyDefinition::getName)
                        .toList());
        while (!page.isEmpty()) {
            page.forEach(incident -> table.row(JsonRows.cells(incident.json())));
            left -= page.size();
            page = incidents.page(feed, selection, page.get(page.size() - 1), Math.min(left, MAX_ROWS), 0);
        }
        table.finish();
    }

    private Incident acknowledge(Request request) {
        String feed = feeds.of(request).name();
        String note =
                remark(request, "note", request.body(Acknowledgement.class).note());
        return incidents
                .acknowledge(feed, id(request), request.caller().name(), note)
                .orElseThrow(() -> missing(request));
    }

    private static ApiException missing(Request request) {
        return ApiException.notFound("the feed has no incident '" + request.path("id") + "'");
    }
}
