package io.twolane.cli.up;

import io.twolane.cli.CommandFailure;
import io.twolane.cli.Endpoints;
import io.twolane.cli.home.ScratchFolder;
import io.twolane.cli.home.StarterHome;
import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.database.DatabaseAddress;
import io.twolane.database.Json;
import io.twolane.embedded.EmbeddedService;
import io.twolane.embedded.PrivateFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** One run of the platform: start, announce, supervise, stop. */
final class PlatformRun {
    private static final Duration TICK = Duration.ofMillis(200);
    private static final Duration TICK_WHEN_READY = Duration.ofMillis(500);
    private static final Duration TIMEOUT = Duration.ofMinutes(10);

    private final ProcessPlan plan;
    private final Home home;
    private final Settings settings;
    private final StarterHome starter;
    private final boolean demo;
    private final PrintWriter out;
    private final ShutdownSignal stop;
    private final Supervisor supervisor;
    private Map<String, Long> published = Map.of();
    private String lastTrouble = "";

    PlatformRun(ProcessPlan plan, StarterHome starter, boolean demo, PrintWriter out, ShutdownSignal stop) {
        this.plan = plan;
        this.home = plan.home();
        this.settings = plan.settings();
        this.starter = starter;
        this.demo = demo;
        this.out = out;
        this.stop = stop;
        this.supervisor = new Supervisor(home.logs(), line -> out.println("  " + line));
    }

    void untilStopped() throws IOException, InterruptedException {
        out.println("Starting Twolane in " + home.root());
        try {
            if (start()) {
                announce();
                while (!stop.await(TICK_WHEN_READY)) {
                    tend();
                }
            }
            out.println("Stopping");
        } finally {
            supervisor.stop();
        }
        PrivateFiles.deleteTree(ScratchFolder.root(home));
        out.println("Twolane has stopped");
    }

    /** Returns false if a stop was requested first. */
    private boolean start() throws IOException, InterruptedException {
        for (List<EmbeddedService> tier : plan.tiers()) {
            supervisor.start(tier);
            long began = System.nanoTime();
            while (!supervisor.unready().isEmpty()) {
                if (stop.await(TICK)) {
                    return false;
                }
                if (System.nanoTime() - began > TIMEOUT.toNanos()) {
                    throw new CommandFailure(String.join(" and ", supervisor.unready()) + " did not start within "
                            + TIMEOUT.toMinutes() + " minutes; see " + home.logs());
                }
                tend();
            }
        }
        return true;
    }

    private void tend() throws IOException, InterruptedException {
        supervisor.tend();
        try {
            Map<String, Long> pids = supervisor.pids();
            pids.put(Endpoints.SUPERVISOR, ProcessHandle.current().pid());
            if (!pids.equals(published)) {
                String json =
                        Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(Endpoints.of(settings, pids));
                PrivateFiles.write(Endpoints.file(home), json + "\n");
                published = pids;
            }
            supervisor.rotateLogs();
        } catch (IOException e) {
            // A full disk is no reason to stop what still works.
            if (!e.getClass().getName().equals(lastTrouble)) {
                lastTrouble = e.getClass().getName();
                out.println("  cannot write in the home: " + e.getMessage());
            }
        }
    }

    private void announce() throws IOException {
        Endpoints endpoints = Endpoints.of(settings, published);
        if (demo && starter.isFirstStart()) {
            startDemo(new DemoSetup(home, plan.api()));
        }
        out.println();
        if (settings.find(Setting.HTTPS_CERTIFICATE).isPresent()) {
            row("HTTPS", settings.get(Setting.HTTPS_HOST) + ":" + settings.get(Setting.HTTPS_PORT));
        }
        row("Kafka", endpoints.kafka());
        row("Lake", settings.find(Setting.LAKE_ROOT).orElseGet(() -> settings.get(Setting.S3_ENDPOINT) + " (S3)"));
        row("PostgreSQL", DatabaseAddress.of(settings).toString());
        row("Spark", settings.get(Setting.SPARK_MASTER));
        row("Credentials", Endpoints.file(home).toString());
        row("Logs", home.logs().toString());
        out.println();
        plan.generatedPassword().ifPresent(password -> {
            out.println("Sign in as admin with the password " + password);
            out.println("It is shown only now, and kept in " + plan.passwordFile());
        });
        starter.markStarted();
        out.println("Twolane is ready at " + endpoints.http());
    }

    private void startDemo(DemoSetup starting) throws IOException {
        for (Path feed : starter.feeds()) {
            try {
                if (starting.start(feed)) {
                    out.println("  the demo of " + feed.getFileName() + " is loading history and sending events");
                }
            } catch (IOException | CommandFailure | ConfigException e) {
                out.println("  the demo of " + feed.getFileName() + " did not start: " + e.getMessage());
            }
        }
    }

    private void row(String label, String value) {
        out.printf("  %-12s %s%n", label, value);
    }
}
