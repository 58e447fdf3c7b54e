package io.twolane.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.e2e.harness.Folders;
import io.twolane.e2e.harness.Launcher;
import io.twolane.e2e.harness.Running;
import io.twolane.embedded.PortAllocator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A Mosquitto that keeps every message for a client that is away. It may deliver one twice. */
final class MqttOrigin implements SourcedNumbers.Origin {
    private final int port = new PortAllocator().any();
    private final Running broker;

    MqttOrigin() throws IOException {
        Path settings = Files.writeString(
                Folders.fresh("mosquitto").resolve("mosquitto.conf"),
                "listener " + port + " 127.0.0.1\nallow_anonymous true\nmax_queued_messages 0\n");
        ProcessBuilder command =
                new ProcessBuilder("/bin/sh", "-c", "exec mosquitto -c \"$0\" 2>&1", settings.toString());
        // Debian puts it where only root's PATH looks.
        command.environment().merge("PATH", ":/usr/sbin", String::concat);
        broker = new Running(command);
        broker.awaitOutput(" running");
    }

    @Override
    public String keys() {
        return "identity: [at, n]\nstream: {mqtt: {url: \"mqtt://127.0.0.1:" + port + "\", topics: [numbers]}}";
    }

    @Override
    public void offer(long number) {
        Launcher.Result result = new Launcher(List.of("mosquitto_pub", "-h", PortAllocator.LOOPBACK), Map.of())
                .run("-p", Integer.toString(port), "-t", "numbers", "-q", "1", "-m", Numbers.message(number));
        assertThat(result.exitCode()).as(result.err()).isZero();
    }

    @Override
    public void close() {
        broker.close();
    }
}
