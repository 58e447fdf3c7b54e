package io.twolane.e2e.helm;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.e2e.harness.Api;
import io.twolane.e2e.harness.Folders;
import io.twolane.e2e.harness.Launcher;
import io.twolane.e2e.harness.QuickStack;
import io.twolane.e2e.harness.Running;
import io.twolane.embedded.PortAllocator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Does for a container what a kubelet would, with a process on loopback in its place. */
final class Pod {
    private static final String HOME = "/var/lib/twolane";
    private static final Pattern REFERENCE = Pattern.compile("\\$\\((\\w+)\\)");
    private static final Pattern PORT = Pattern.compile("\\b(7077|7078|8080|8081|8443)\\b");

    final Running process;

    private final JsonNode container;
    private final Map<String, Integer> ports;
    private final Path home = Folders.fresh("pod");
    private final Map<String, String> environment = new HashMap<>(QuickStack.SHORT_LIVES);

    /**
     * @param secret the keys and values of the release's Secret
     * @param folders the files of each ConfigMap that is mounted in the home, by its folder
     * @param ports those that stand for the chart's
     */
    Pod(
            Chart chart,
            String component,
            Map<String, String> secret,
            Map<String, Map<String, String>> folders,
            Map<String, Integer> ports)
            throws IOException {
        this.container = chart.container(component);
        this.ports = ports;
        for (JsonNode mount : container.path("volumeMounts")) {
            Path place = Path.of(here(mount.path("mountPath").asText()));
            if (mount.has("subPath")) {
                JsonNode files =
                        chart.find("ConfigMap", mount.path("name").asText()).path("data");
                Files.writeString(
                        place, files.path(mount.path("subPath").asText()).asText());
            } else if (home.equals(place.getParent())) {
                mount(
                        Files.createDirectory(place),
                        folders.getOrDefault(place.getFileName().toString(), Map.of()));
            }
        }
        environment.putAll(secret);
        environment.put("TWOLANE_HOME", home.toString());
        environment.put("SPARK_LOCAL_IP", PortAllocator.LOOPBACK);
        container
                .path("env")
                .forEach(variable -> environment.put(variable.path("name").asText(), value(variable, secret)));
        process = Launcher.packaged()
                .with(environment)
                .start(container
                        .path("args")
                        .valueStream()
                        .map(word -> here(word.asText()))
                        .toArray(String[]::new));
    }

    boolean passesItsProbes() {
        return Stream.of("startupProbe", "livenessProbe", "readinessProbe")
                .filter(container::has)
                .map(container::path)
                .allMatch(this::passes);
    }

    private boolean passes(JsonNode probe) {
        String name = probe.findValue("port").asText();
        int port = container
                .path("ports")
                .valueStream()
                .filter(declared -> declared.path("name").asText().equals(name))
                .map(declared -> ports.get(declared.path("containerPort").asText()))
                .findFirst()
                .orElseThrow();
        return PortAllocator.accepts(PortAllocator.LOOPBACK, port)
                && (probe.has("tcpSocket")
                        || Api.at("http://127.0.0.1:" + port)
                                        .get(probe.at("/httpGet/path").asText())
                                        .status()
                                == 200);
    }

    private String value(JsonNode variable, Map<String, String> secret) {
        if (variable.at("/valueFrom/fieldRef/fieldPath").asText().equals("status.podIP")) {
            return PortAllocator.LOOPBACK;
        }
        return variable.has("value")
                ? here(variable.path("value").asText())
                : secret.get(variable.at("/valueFrom/secretKeyRef/key").asText());
    }

    private String here(String text) {
        String local = PORT.matcher(text)
                .replaceAll(port -> ports.get(port.group()).toString())
                .replaceAll("0\\.0\\.0\\.0|city-spark-master", PortAllocator.LOOPBACK)
                .replace(HOME, home.toString());
        return REFERENCE.matcher(local).replaceAll(name -> Matcher.quoteReplacement(environment.get(name.group(1))));
    }

    /** A kubelet keeps the files in a hidden folder, and shows each through two links. */
    private static void mount(Path folder, Map<String, String> files) throws IOException {
        Path version = Files.createDirectory(folder.resolve("..2026_01_01_00_00_00.1"));
        Files.createSymbolicLink(folder.resolve("..data"), version.getFileName());
        for (Map.Entry<String, String> file : files.entrySet()) {
            Files.writeString(version.resolve(file.getKey()), file.getValue());
            Files.createSymbolicLink(folder.resolve(file.getKey()), Path.of("..data", file.getKey()));
        }
    }
}
