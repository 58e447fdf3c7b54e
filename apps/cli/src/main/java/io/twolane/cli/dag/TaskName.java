package io.twolane.cli.dag;

import com.fasterxml.jackson.databind.JsonNode;

/** A task, or one item of a mapped task. */
record TaskName(String id, int mapIndex) {
    static TaskName of(JsonNode task) {
        return new TaskName(
                task.path("task_id").asText(), task.path("map_index").asInt(-1));
    }

    boolean isItem() {
        return mapIndex >= 0;
    }

    @Override
    public String toString() {
        return isItem() ? id + "[" + mapIndex + "]" : id;
    }
}
