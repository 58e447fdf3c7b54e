package io.twolane.e2e.helm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.database.Json;
import io.twolane.e2e.harness.Folders;
import io.twolane.e2e.harness.Launcher;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.yaml.snakeyaml.Yaml;

/** The chart as Helm renders it, from the example's values, for a release named city. */
record Chart(String manifests) {
    private static final Path FOLDER = Folders.checkout().resolve("compose/helm");

    /** One of the programs in the folder that {@code twolane.programs} names. */
    static Launcher program(String name) {
        Path file = Path.of(System.getProperty("twolane.programs"), name);
        return new Launcher(List.of(file.toString()), Map.of());
    }

    /** Runs a command of Helm's on the chart. Each of {@code values} is as {@code --set} takes it. */
    static Launcher.Result helm(String command, String... values) {
        List<String> arguments = new ArrayList<>(List.of(command.split(" ")));
        arguments.addAll(List.of(
                FOLDER.toString(),
                "--values",
                FOLDER.resolve("example-values.yaml").toString()));
        List.of(values).forEach(value -> arguments.addAll(List.of("--set", value)));
        return program("helm").with("KUBECONFIG", "/dev/null").run(arguments.toArray(String[]::new));
    }

    static Chart render(String... values) {
        Launcher.Result result = helm("template city", values);
        assertThat(result.exitCode()).as(result.err()).isZero();
        return new Chart(result.out());
    }

    JsonNode find(String kinds, String component) {
        return StreamSupport.stream(new Yaml().loadAll(manifests).spliterator(), false)
                .<JsonNode>map(Json.MAPPER::valueToTree)
                .filter(object -> object.path("kind").asText().matches(kinds))
                .filter(object -> object.at("/metadata/name").asText().equals("city-" + component))
                .findFirst()
                .orElseThrow();
    }

    JsonNode container(String component) {
        return find("Deployment|StatefulSet|Job", component).at("/spec/template/spec/containers/0");
    }
}
