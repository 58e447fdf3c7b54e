package io.twolane.feeddags.saving;

import io.twolane.config.YamlNode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The keys that a saved feed may have. Any other must be as in the operator's file, so a new key of feed files is refused
 * until it is listed here. Before you list one that holds a path, an address or a secret, give it a rule in one of the
 * guards. One that holds Spark SQL needs its line in the lake's {@code ExpressionCheck}.
 */
final class FeedKeys {
    /** The keys under each section. A list is passed through, {@code *} is any name, and {@code **} any structure. */
    private static final String SECTIONS = """
            feed: name description paused timezone holidays time identity every sites columns records derive filter
            feed: limits retention dashboard history stream simulator views reports alerts
            feed.holidays: country region dates except
            feed.sites: key file geojson encoding separator header_line date_order decimal_mark
            feed.columns: *
            feed.columns.*: type required aliases min max unit missing format from value from_file_name hours_1_to_24
            feed.derive: *
            feed.limits: earliest ahead bad_rows record_size keys unpacked_size
            feed.retention: rejects lake
            feed.dashboard: range panels
            feed.dashboard.panels: type title width view report alert range measure measures unit min max by top order
            feed.dashboard.panels: grain usual
            feed.history: bucket schedule sheets members fetch folder subfolders encoding separator header_line header
            feed.history: date_order decimal_mark unpivot units_rows skip_rows unnamed_column
            feed.history.unpivot: name value columns except
            feed.history.folder: path connection
            feed.history.fetch: url connection headers query timeout max_size again
            feed.history.fetch.headers: *
            feed.history.fetch.headers.*: secret
            feed.history.fetch.query: *
            feed.history.fetch.query.*: secret
            feed.stream: topic partitions format registry bucket archive_every poll mqtt
            feed.stream.registry: url connection
            feed.stream.poll: url connection headers query timeout max_size every paging remember
            feed.stream.poll.headers: *
            feed.stream.poll.headers.*: secret
            feed.stream.poll.query: *
            feed.stream.poll.query.*: secret
            feed.stream.poll.paging: next cursor offset
            feed.stream.mqtt: url connection topics topic_as client_id username password ca certificate key
            feed.stream.mqtt.username: secret
            feed.stream.mqtt.password: secret
            feed.stream.mqtt.ca: secret
            feed.stream.mqtt.certificate: secret
            feed.stream.mqtt.key: secret
            feed.simulator: rate keys seed load variables message text history
            feed.simulator.load: daily weekend spread incidents
            feed.simulator.load.daily: *
            feed.simulator.load.incidents: every lasts
            feed.simulator.variables: **
            feed.simulator.message: **
            feed.simulator.text: **
            feed.simulator.history: *
            feed.views: *
            feed.views.*: by grains measures
            feed.views.*.by: *
            feed.views.*.grains: *
            feed.views.*.measures: *
            feed.reports: *
            feed.reports.*: description summary email sql
            feed.reports.*.summary: sql sums
            feed.alerts: *
            feed.alerts.*: description key when silence unusual lookup fields for stale_after worst notify keep
            feed.alerts.*.unusual: view measure grain below above weeks days min_usual min_completeness delay look_back
            feed.alerts.*.lookup: report by columns
            feed.alerts.*.lookup.by: *
            feed.alerts.*.lookup.columns: *
            feed.alerts.*.fields: *
            feed.alerts.*.notify: topic send cooldown email webhook slack teams
            feed.alerts.*.notify.webhook: secret connection
            feed.alerts.*.notify.slack: secret connection
            feed.alerts.*.notify.teams: secret connection
            """;

    private static final Map<String, List<String>> KEYS = SECTIONS.lines()
            .map(line -> line.split(": ", 2))
            .collect(Collectors.groupingBy(
                    line -> line[0],
                    Collectors.flatMapping(line -> List.of(line[1].split(" ", -1)).stream(), Collectors.toList())));

    private FeedKeys() {}

    static void check(YamlNode root, YamlNode file) {
        check("feed", root, List.of(file));
    }

    /** {@code inFile} is what the operator's file has in this place, which under a list can be several values. */
    private static void check(String section, YamlNode node, List<YamlNode> inFile) {
        if (node.isList()) {
            List<YamlNode> items =
                    inFile.stream().flatMap(value -> value.items().stream()).toList();
            node.items().forEach(item -> check(section, item, items));
        }
        List<String> keys = KEYS.getOrDefault(section, List.of());
        if (!node.isMap() || keys.contains("**")) {
            return;
        }
        node.entries().forEach((key, value) -> {
            List<YamlNode> written = inFile.stream()
                    .filter(map -> map.isMap() && map.has(key))
                    .map(map -> map.get(key))
                    .toList();
            if (keys.contains("*") || keys.contains(key)) {
                check(section + "." + (keys.contains("*") ? "*" : key), value, written);
            } else if (written.stream().noneMatch(other -> Objects.equals(other.plain(), value.plain()))) {
                throw value.error("'" + key + "' can be set here only in a file of feeds/, not in a saved feed");
            }
        });
    }
}
