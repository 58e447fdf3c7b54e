package io.twolane.scheduler.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** Names a server or worker for people to find, and so that no restart takes the name of the process before. */
public final class ProcessName {
    private ProcessName() {}

    public static String create() {
        String unique = UUID.randomUUID().toString().substring(0, 6);
        return host() + ":" + ProcessHandle.current().pid() + ":" + unique;
    }

    /** InetAddress would ask a name server, which can take seconds. */
    private static String host() {
        try {
            return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
        } catch (IOException e) {
            return System.getenv().getOrDefault("HOSTNAME", "localhost");
        }
    }
}
