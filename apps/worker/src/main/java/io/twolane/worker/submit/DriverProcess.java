package io.twolane.worker.submit;

import io.twolane.database.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The worker's side of a {@link DriverMain}. Closing it ends the driver. */
final class DriverProcess implements AutoCloseable {
    /** The exit code of a driver that has stopped hearing from its worker. */
    static final int ABANDONED = 70;

    private static final Duration HEARTBEAT = Duration.ofSeconds(1);
    private static final Duration GRACE = Duration.ofSeconds(3);

    /** The options of this JVM that Spark needs in any other, and those that say whom to trust. */
    private static final String INHERITED_OPTIONS =
            "--add-opens.*|-XX:TieredStopAtLevel.*|-D(file\\.encoding|io\\.netty|jdk\\.|javax\\.net\\.ssl).*";

    private final Process process;
    private final Thread copier;
    private long lastSentNanos = System.nanoTime();
    private boolean fellSilent;

    DriverProcess(String memory, Path folder, Path scratch, Consumer<String> output) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.matches(INHERITED_OPTIONS))
                .forEach(command::add);
        command.addAll(List.of("-Xmx" + memory, "-Xss4m", "-XX:+UseParallelGC", "-Djava.io.tmpdir=" + scratch));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), DriverMain.class.getName()));
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("TWOLANE_"));
        process = builder.start();
        copier = new Thread(() -> copy(output), "driver-output");
        copier.setDaemon(true);
        copier.start();
    }

    /** Runs the application to its end, and returns the exit code. */
    int run(Submission submission) throws InterruptedException {
        send(Json.write(submission) + "\n");
        while (!process.waitFor(HEARTBEAT.toMillis(), TimeUnit.MILLISECONDS)) {
            send(".");
        }
        copier.join(GRACE.toMillis());
        return process.exitValue();
    }

    /** Whether it ended because this worker was held up. An application may have the same exit code of its own. */
    boolean wasAbandoned() {
        noteSilence();
        return fellSilent && !process.isAlive() && process.exitValue() == ABANDONED;
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** SIGTERM lets Spark stop its executors in order. The handle is used because Process would close the pipes. */
    @Override
    public void close() {
        List<ProcessHandle> children = process.descendants().toList();
        process.toHandle().destroy();
        process.onExit()
                .completeOnTimeout(process, GRACE.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        children.forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }

    @SuppressWarnings("EmptyCatch")
    private void send(String text) {
        noteSilence();
        try {
            OutputStream pipe = process.getOutputStream();
            pipe.write(text.getBytes(StandardCharsets.UTF_8));
            pipe.flush();
        } catch (IOException ended) {
            // The driver has ended, and its exit code and output say why.
        }
    }

    private void noteSilence() {
        long now = System.nanoTime();
        fellSilent |= TimeUnit.NANOSECONDS.toSeconds(now - lastSentNanos) >= DriverMain.MAX_SILENT_SECONDS / 2;
        lastSentNanos = now;
    }

    private void copy(Consumer<String> output) {
        try (Reader reader = process.inputReader(StandardCharsets.UTF_8)) {
            char[] buffer = new char[8192];
            for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
                output.accept(new String(buffer, 0, count));
            }
        } catch (IOException e) {
            output.accept("The rest of the output could not be read: " + e.getMessage() + "\n");
        }
    }
}
