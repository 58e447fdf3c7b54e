package io.twolane.server.console;

import io.twolane.feed.Alert;
import io.twolane.feed.Feed;
import io.twolane.feed.site.SiteSource;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.ServingStores;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.incident.Incident;
import io.twolane.serving.incident.OpenIncidents;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The open incidents of one feed or of all, with what it takes to name each and to find its chart. */
public final class OpenIncidentRoutes {
    private static final int USUAL_ROWS = 6;
    private static final int MAX_ROWS = 10_000;

    /**
     * An incident, described.
     *
     * @param keyValues by column; empty if a value holds the bar that joins them
     * @param site the key of its site
     */
    record OpenIncident(
            Incident incident,
            String kind,
            Map<String, String> keyValues,
            @Nullable String site,
            @Nullable String siteName,
            @Nullable IncidentFigure figure) {}

    record OpenIncidentList(List<OpenIncident> rows, long total) {}

    private final ServingStores serving;
    private final OpenIncidents incidents;

    public OpenIncidentRoutes(ServingStores serving) {
        this.serving = serving;
        this.incidents = new OpenIncidents(serving.database().jdbi());
    }

    public void register(Routes routes) {
        routes.get("/api/console/incidents", Role.VIEWER, "Describe the open incidents, the unacknowledged first.")
                .query("feed", Parameter.Type.STRING, "Only those of this feed.")
                .query("alert", Parameter.Type.STRING, "Only those of this alert.")
                .query("limit", Parameter.Type.INTEGER, "The most rows to give.")
                .json(OpenIncidentList.class, this::list);
    }

    private OpenIncidentList list(Request request) {
        request.query().allowOnly(List.of("feed", "alert", "limit"));
        int limit = request.query().integer("limit", 1, MAX_ROWS).orElse(USUAL_ROWS);
        List<OpenIncident> rows = new ArrayList<>();
        long total = 0;
        for (AdoptedFeed adopted : serving.declarations().feeds()) {
            Feed feed = adopted.feed();
            List<String> alerts = feed.alerts().stream()
                    .map(Alert::name)
                    .filter(name -> passes(request.query("alert"), name))
                    .toList();
            if (passes(request.query("feed"), feed.name()) && !alerts.isEmpty()) {
                List<OpenIncidents.Entry> open = incidents.first(feed.name(), alerts, limit);
                total += open.isEmpty() ? 0 : open.get(0).total();
                rows.addAll(describe(feed, open));
            }
        }
        rows.sort(Comparator.comparing(
                OpenIncident::incident,
                Comparator.comparing((Incident incident) -> incident.acknowledgedAt() != null)
                        .thenComparing(Incident::openedAt, Comparator.reverseOrder())));
        return new OpenIncidentList(rows.stream().limit(limit).toList(), total);
    }

    private List<OpenIncident> describe(Feed feed, List<OpenIncidents.Entry> open) {
        List<String> sites = open.stream()
                .map(entry -> site(feed, entry.incident()))
                .filter(Objects::nonNull)
                .toList();
        Map<String, String> names =
                sites.isEmpty() ? Map.of() : serving.sites().names(feed.name(), sites, Instant.now());
        return open.stream()
                .map(entry -> {
                    Incident incident = entry.incident();
                    Alert alert = feed.alert(incident.alert()).orElseThrow();
                    String site = site(feed, incident);
                    return new OpenIncident(
                            incident,
                            alert.kind().toString(),
                            keyValues(feed, incident),
                            site,
                            site == null ? null : names.get(site),
                            IncidentFigure.of(feed, alert, entry.match()).orElse(null));
                })
                .toList();
    }

    private static @Nullable String site(Feed feed, Incident incident) {
        SiteSource sites = feed.sites();
        return sites == null ? null : keyValues(feed, incident).get(sites.key());
    }

    private static Map<String, String> keyValues(Feed feed, Incident incident) {
        List<String> columns = feed.alert(incident.alert()).orElseThrow().key();
        String key = incident.key();
        List<String> values = key == null ? List.of() : List.of(key.split("\\|", columns.size() == 1 ? 1 : -1));
        Map<String, String> byColumn = new LinkedHashMap<>();
        for (int i = 0; values.size() == columns.size() && i < values.size(); i++) {
            byColumn.put(columns.get(i), values.get(i));
        }
        return byColumn;
    }

    private static boolean passes(Optional<String> wanted, String name) {
        return wanted.isEmpty() || wanted.get().equals(name);
    }
}
