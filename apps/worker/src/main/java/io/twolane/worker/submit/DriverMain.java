package io.twolane.worker.submit;

import io.twolane.database.Json;
import io.twolane.lake.spark.internals.SubmitCommand;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * A driver's process. Its input is one line with the {@link Submission}, and then the worker's heartbeats. When those
 * stop, the worker is dead or frozen, and the driver halts before the task can be given to another worker.
 */
public final class DriverMain {
    /** Shorter than a worker's lease. */
    static final int MAX_SILENT_SECONDS = 10;

    private DriverMain() {}

    public static void main(String[] arguments) throws IOException {
        BufferedReader worker = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        // The application must not take the heartbeats for its own input.
        System.setIn(InputStream.nullInputStream());
        Semaphore heartbeats = new Semaphore(0);
        daemon("worker-silence", () -> watch(heartbeats));
        Submission submission = Json.MAPPER.readValue(worker.readLine(), Submission.class);
        daemon("worker-heartbeats", () -> listen(worker, heartbeats));

        // Threads that the application leaves behind must not keep the task running.
        Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {
            thread.getThreadGroup().uncaughtException(thread, failure);
            System.exit(1);
        });
        SubmitCommand.run(submission.host(), submission.arguments());
        System.exit(0);
    }

    private static void listen(Reader worker, Semaphore heartbeats) {
        try {
            while (worker.read() >= 0) {
                heartbeats.release();
            }
        } catch (IOException e) {
            System.err.println("The worker's heartbeats cannot be read: " + e.getMessage());
        }
        halt();
    }

    private static void watch(Semaphore heartbeats) {
        try {
            // Counted a second at a time, so that a long pause of this JVM is not taken for the worker's silence.
            int silent = 0;
            while (silent < MAX_SILENT_SECONDS) {
                silent = heartbeats.tryAcquire(1, TimeUnit.SECONDS) ? 0 : silent + 1;
                heartbeats.drainPermits();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        halt();
    }

    /** Prints nothing, since a frozen worker no longer empties the pipe. The master ends the executors. */
    private static void halt() {
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
        Runtime.getRuntime().halt(DriverProcess.ABANDONED);
    }

    private static void daemon(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
    }
}
