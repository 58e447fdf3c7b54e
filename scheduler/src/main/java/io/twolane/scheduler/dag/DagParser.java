package io.twolane.scheduler.dag;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.config.Yaml;
import io.twolane.config.YamlNode;
import io.twolane.database.Json;
import io.twolane.scheduler.value.NamedDates;
import io.twolane.scheduler.value.ParamTypes;
import io.twolane.scheduler.value.VariableUse;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;

/**
 * Reads a DAG. It leaves each task's own keys to {@link DagLoader}, so that any process can read a stored version,
 * whichever plug-ins it has.
 */
public final class DagParser {
    private static final List<String> KEYS = List.of(
            "dag_id",
            "description",
            "tags",
            "owner",
            "doc_md",
            "paused",
            "service",
            "schedule",
            "timezone",
            "start_date",
            "end_date",
            "catchup",
            "max_active_runs",
            "dagrun_timeout",
            "retention",
            "params",
            "param_types",
            "dates",
            "variables",
            "deadline",
            "on_deadline",
            "on_failure",
            "on_retry",
            "on_success",
            "default_args",
            "max_active_tasks",
            "tasks");
    private static final int USUAL_ACTIVE_RUNS = 16;
    private static final int MAX_ACTIVE_RUNS = 10_000;
    private static final Duration USUAL_RETENTION = Duration.ofDays(30);

    private DagParser() {}

    /** Throws a {@link io.twolane.config.ConfigException} for the first fault. */
    public static Dag parse(DagSource source) {
        return parse(source, OwnKeys.NONE);
    }

    public static Dag parse(DagSource source, OwnKeys ownKeys) {
        YamlNode root = Yaml.parse(source.file(), source.text()).allowing(KEYS);
        boolean service = root.get("service").optional(YamlNode::flag).orElse(false);
        for (String key :
                List.of("schedule", "max_active_runs", "dagrun_timeout", "deadline", "on_failure", "on_success")) {
            if (service && root.get(key).isPresent()) {
                throw root.get(key).error("a service has one run that never ends, so '" + key + "' does not apply");
            }
        }
        ZoneId zone = root.get("timezone").optional(YamlNode::zone).orElse(ZoneId.of("UTC"));
        ObjectNode params = params(root.get("params"));
        ParamTypes paramTypes = ParamTypes.parse(root, params);
        List<VariableUse> variables = VariableUse.parse(root.get("variables"));
        variables.forEach(use -> Ids.checked(use.key(), use.written()));
        return new Dag(
                root.get("dag_id").optional(Ids::read).orElseGet(() -> Ids.checked(source.stem(), root)),
                source,
                root.get("description").optional(YamlNode::text).orElse(null),
                root.get("tags").items().stream()
                        .map(tag -> DagInfo.label(tag, "a tag"))
                        .distinct()
                        .toList(),
                DagInfo.parse(root),
                root.get("paused").optional(YamlNode::flag).orElse(false),
                service,
                zone,
                root.get("timezone").isPresent(),
                ScheduleParser.schedule(root, zone).orElse(null),
                ScheduleParser.follows(root),
                ScheduleParser.followsAll(root),
                root.get("schedule").place(),
                root.get("max_active_runs")
                        .optional(node -> node.integer(1, MAX_ACTIVE_RUNS))
                        .orElse(service ? 1 : USUAL_ACTIVE_RUNS),
                root.get("dagrun_timeout").optional(TaskParser::positive).orElse(null),
                root.get("retention").optional(TaskParser::positive).orElse(USUAL_RETENTION),
                params,
                paramTypes,
                NamedDates.parse(root.get("dates"), paramTypes),
                variables,
                Deadline.parse(root, zone).orElse(null),
                NoticeRules.parse(event -> root.get(event.key())),
                graph(root, service, ownKeys));
    }

    private static TaskGraph graph(YamlNode root, boolean service, OwnKeys ownKeys) {
        TaskParser parser = new TaskParser(root.get("default_args"), root.get("on_retry"), service, ownKeys);
        return TaskTree.read(root.get("tasks"), parser, parser.maxActiveTasks(root.get("max_active_tasks")));
    }

    private static ObjectNode params(YamlNode node) {
        ObjectNode params = Json.MAPPER.createObjectNode();
        node.entries().forEach((key, value) -> params.set(key, Json.MAPPER.valueToTree(value.plain())));
        return params;
    }
}
