package io.twolane.feed;

import io.twolane.config.Suggestions;
import io.twolane.config.YamlNode;
import io.twolane.feed.dashboard.Dashboard;
import io.twolane.feed.dashboard.PanelSources;
import io.twolane.feed.simulation.Simulation;
import io.twolane.feed.site.SiteSource;
import io.twolane.feed.source.FolderSource;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the top level of a feed file, and checks what its sections say about each other. */
final class FeedParser {
    private static final String DEFAULT_TIME = "timestamp";
    private static final List<String> KEYS = List.of(
            "name",
            "description",
            "paused",
            "timezone",
            "holidays",
            "time",
            "identity",
            "every",
            "sites",
            "columns",
            "records",
            "derive",
            "filter",
            "limits",
            "retention",
            "dashboard",
            "history",
            "stream",
            "simulator",
            "views",
            "reports",
            "alerts");

    private final YamlNode root;
    private final String name;
    private final List<Column> columns;
    private final List<Expression> derive;

    FeedParser(YamlNode root) {
        this.root = root.allowing(KEYS);
        this.name = NameRules.table(root.get("name"), root.get("name").text());
        this.columns = root.get("columns").entries().values().stream()
                .map(Column::parse)
                .toList();
        this.derive = root.get("derive").entries().values().stream()
                .map(Expression::parse)
                .toList();
    }

    Feed parse(String source) {
        if (columns.isEmpty()) {
            throw root.get("columns").error("'columns' is required, as in columns: {speed: double}");
        }
        if (!root.has("history") && !root.has("stream")) {
            throw root.error("a feed needs 'history' or 'stream'; 'history: {}' takes the defaults");
        }
        Stream stream = root.has("stream") ? Stream.parse(root.get("stream"), name) : null;
        // A feed that is only a stream keeps everything in the one bucket that it names.
        String onlyBucket = stream != null && !root.has("history") ? stream.bucket() : null;
        Unpivot.check(root.get("history").get("unpivot"), columns);
        String time = time();
        List<String> fields = fields(time);
        List<String> identity = known(root.get("identity").items(), fields);
        List<Report> reports = root.get("reports").entries().values().stream()
                .map(Report::parse)
                .toList();
        List<String> key =
                identity.stream().filter(field -> !field.equals(time)).toList();
        KeyRules keyRules = new KeyRules(root, columns, fields, key);
        Feed feed = new Feed(
                name,
                root.get("name").place(),
                source,
                root.get("description").optional(YamlNode::text).orElse(""),
                root.get("paused").optional(YamlNode::flag).orElse(false),
                root.get("timezone").optional(YamlNode::zone).orElse(ZoneId.of("UTC")),
                Holidays.parse(root.get("holidays")),
                time,
                identity,
                keyRules.every(),
                keyRules.sites(),
                columns,
                root.get("records").optional(RecordsPath::parse).orElse(null),
                derive,
                root.get("filter").optional(Expression::parse).orElse(null),
                Limits.parse(root.get("limits")),
                Retention.parse(root.get("retention"), identity, time),
                dashboard(keyRules.sites()),
                History.parse(root.get("history"), name, onlyBucket),
                stream,
                simulator(stream),
                keyRules.withPresence(views()),
                reports,
                alerts(stream, fields, key, reports, keyRules.every() != null));
        requireDistinctTables(feed);
        FolderSource.check(root.get("history").get("folder"), feed);
        return feed;
    }

    private List<Alert> alerts(
            @Nullable Stream stream,
            List<String> fields,
            List<String> usualKey,
            List<Report> reports,
            boolean hasEvery) {
        List<Alert> alerts = new ArrayList<>();
        for (YamlNode node : root.get("alerts").entries().values()) {
            UnusualRule unusual = node.get("unusual")
                    .optional(rule -> UnusualRule.parse(rule, views(), hasEvery))
                    .orElse(null);
            if (stream == null && unusual == null) {
                throw node.error("an alert needs a 'stream' to watch; 'stream: {}' takes the defaults");
            }
            List<String> key = unusual == null
                    ? alertKey(node, fields, usualKey)
                    : alertKey(node, unusual.dimensions(), unusual.dimensions());
            Alert alert = Alert.parse(node, key, unusual, reports);
            if (stream != null && stream.topic().equals(alert.notices().topic())) {
                throw node.get("notify").error("notices cannot go to the topic that the feed reads");
            }
            alerts.add(alert);
        }
        return List.copyOf(alerts);
    }

    private static List<String> alertKey(YamlNode alert, List<String> allowed, List<String> usual) {
        return alert.has("key") ? known(alert.get("key").items(), allowed) : usual;
    }

    private void requireDistinctTables(Feed feed) {
        List<String> tables = SqlTable.of(feed).stream().map(SqlTable::name).toList();
        for (String section : List.of("reports", "alerts", "views")) {
            for (YamlNode part : root.get(section).entries().values()) {
                NameRules.requireDistinct(
                        part,
                        tables.stream()
                                .filter((name + "_" + part.key())::equals)
                                .toList());
            }
        }
    }

    private static List<String> known(List<YamlNode> items, List<String> fields) {
        return items.stream().map(item -> known(item, fields)).toList();
    }

    private @Nullable Simulation simulator(@Nullable Stream stream) {
        if (!root.has("simulator")) {
            return null;
        }
        if (stream == null) {
            throw root.get("simulator")
                    .error("a simulator needs a 'stream' to send to; 'stream: {}' takes the defaults");
        }
        boolean plainText = switch (stream.format()) {
            case TEXT -> true;
            case JSON, XML -> false;
            case AVRO -> throw root.get("simulator").error("a simulator sends JSON, which the format avro rejects");
        };
        return Simulation.parse(root.get("simulator"), plainText);
    }

    private Dashboard dashboard(@Nullable SiteSource sites) {
        List<String> reports = List.copyOf(root.get("reports").entries().keySet());
        List<String> alerts = List.copyOf(root.get("alerts").entries().keySet());
        return Dashboard.parse(root.get("dashboard"), new PanelSources(columns, views(), reports, alerts, sites));
    }

    private String time() {
        YamlNode node = root.get("time");
        List<String> times = columns.stream()
                .filter(column -> column.type() == ColumnType.TIMESTAMP)
                .map(Column::name)
                .toList();
        String time;
        if (node.isPresent()) {
            time = known(node, fields(DEFAULT_TIME));
        } else {
            time = !root.has("stream") && times.size() == 1 ? times.get(0) : DEFAULT_TIME;
        }
        boolean derived = derive.stream().anyMatch(step -> step.name().equals(time));
        boolean declared = columns.stream().anyMatch(column -> column.name().equals(time));
        if (declared && !derived && !times.contains(time)) {
            throw node.error("the time column '" + time + "' must have the type timestamp");
        }
        return time;
    }

    /** The names of an accepted row's values. */
    private List<String> fields(String time) {
        List<String> fields = new ArrayList<>(columns.stream().map(Column::name).toList());
        derive.stream()
                .map(Expression::name)
                .filter(derived -> !fields.contains(derived))
                .forEachOrdered(fields::add);
        NameRules.requireDistinct(root.get("columns"), fields);
        if (fields.stream().noneMatch(time::equalsIgnoreCase)) {
            fields.add(time);
        }
        return fields;
    }

    private List<View> views() {
        List<View> views =
                root.get("views").entries().values().stream().map(View::parse).toList();
        return views.isEmpty() ? List.of(View.totals()) : views;
    }

    private static String known(YamlNode node, List<String> fields) {
        if (!fields.contains(node.text())) {
            throw node.error("there is no column '" + node.text() + "'; " + Suggestions.hint(node.text(), fields));
        }
        return node.text();
    }
}
