package io.twolane.cli.dag;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.cli.api.ApiClient;
import io.twolane.cli.api.OutputOption;
import io.twolane.cli.api.ServerOption;
import io.twolane.cli.api.TextTable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code twolane variables}. */
@Command(name = "variables", description = "Manage the variables that DAGs share.")
public final class VariablesCommand {
    private static final String ALL = "/api/v2/variables";
    private static final String ONE = ALL + "/%s";
    private static final int MAX_LISTED = 60;

    record Variable(String key, String value, @Nullable String description) {}

    @Command(description = "List the variables.")
    void list(@Mixin ServerOption server, @Mixin OutputOption output) {
        TextTable table = new TextTable()
                .text("VARIABLE", "key")
                .column("VALUE", VariablesCommand::shortValue)
                .text("DESCRIPTION", "description");
        output.table(
                server.connect().collect(ALL + "?order_by=key", "variables", Integer.MAX_VALUE),
                table,
                "No variables. Make one with: twolane variables set KEY VALUE");
    }

    @Command(description = "Print a variable's value, masked if it is sensitive.")
    void get(@Parameters(paramLabel = "KEY") String key, @Mixin ServerOption server, @Mixin OutputOption output) {
        JsonNode variable = server.connect().get(ApiClient.path(ONE, key));
        output.result(variable, () -> variable.path("value").asText().lines().forEach(output::line));
    }

    @Command(description = "Make or change a variable.")
    void set(
            @Parameters(paramLabel = "KEY") String key,
            @Parameters(paramLabel = "VALUE", description = "With -, it is read from standard input.") String value,
            @Option(names = "--description", paramLabel = "TEXT", description = "What it is for.") @Nullable
                    String description,
            @Mixin ServerOption server,
            @Mixin OutputOption output)
            throws IOException {
        String text = value.equals("-")
                ? new String(System.in.readAllBytes(), StandardCharsets.UTF_8).replaceFirst("\\r?\\n\\z", "")
                : value;
        ApiClient api = server.connect();
        // Only the bulk route makes or changes a variable in one request.
        Map<String, Object> action = Map.of(
                "action", "create",
                "action_on_existence", "overwrite",
                "entities", List.of(new Variable(key, text, description)));
        api.patch(ALL, Map.of("actions", List.of(action)));
        output.result(api.get(ApiClient.path(ONE, key)), "Set " + key + ".");
    }

    @Command(description = "Delete a variable.")
    void delete(@Parameters(paramLabel = "KEY") String key, @Mixin ServerOption server, @Mixin OutputOption output) {
        server.connect().delete(ApiClient.path(ONE, key));
        output.result(Map.of("key", key), "Deleted " + key + ".");
    }

    private static String shortValue(JsonNode variable) {
        String value = variable.path("value").asText().replaceAll("\\s+", " ");
        return value.length() > MAX_LISTED ? value.substring(0, MAX_LISTED) + "..." : value;
    }
}
