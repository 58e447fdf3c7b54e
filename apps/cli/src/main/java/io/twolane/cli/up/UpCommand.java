package io.twolane.cli.up;

import io.twolane.cli.CommandFailure;
import io.twolane.cli.HomeOption;
import io.twolane.cli.home.HomeLock;
import io.twolane.cli.home.StarterHome;
import io.twolane.cli.process.HttpPort;
import io.twolane.cli.process.Installation;
import io.twolane.cli.process.OutsideServices;
import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.config.tls.TrustedAuthorities;
import io.twolane.embedded.PortAllocator;
import io.twolane.ingestion.kafka.KafkaProperties;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code twolane up}. */
@Command(name = "up", description = "Run the whole platform in the foreground, until Ctrl-C.")
public final class UpCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Mixin
    private HomeOption option = new HomeOption();

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The HTTP port; 0 picks free ports for everything. Default: http.port, else 8080.")
    private @Nullable Integer port;

    @Option(names = "--no-demo", description = "Give a new home no sample history and no simulated events.")
    private boolean noDemo;

    @Option(
            names = "--spark-workers",
            paramLabel = "N",
            description = "Run Spark as a local cluster of a master and N workers.")
    private int sparkWorkers;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (sparkWorkers < 0) {
            throw new CommandFailure("--spark-workers cannot be negative");
        }
        Home home = option.home();
        Installation installation = Installation.current();
        PrintWriter out = spec.commandLine().getOut();
        try (ShutdownSignal stop = ShutdownSignal.install();
                HomeLock lock = HomeLock.acquire(home)) {
            Settings settings = Settings.load(home, System.getenv());
            TrustedAuthorities.install(settings);
            lock.clearLeftovers(out);
            int wanted = port == null ? settings.number(Setting.HTTP_PORT) : port;
            PortAllocator ports = new PortAllocator();
            int taken = HttpPort.take(ports, settings.get(Setting.HTTP_HOST), wanted);
            KafkaProperties.check(settings);
            OutsideServices.check(home, settings);
            StarterHome starter = new StarterHome(home);
            starter.fillFrom(installation.starter());
            ProcessPlan plan = new ProcessPlan(home, settings, installation, lock.brand());
            plan.addServices(new PortChoice(ports, wanted));
            if (sparkWorkers > 0) {
                plan.addSparkCluster(ports, sparkWorkers);
            }
            plan.addApplications(taken, starter.isFirstStart());
            try {
                new PlatformRun(plan, starter, !noDemo, out, stop).untilStopped();
            } finally {
                // What the children of a killed child started, such as a Spark worker's executors.
                lock.clearLeftovers(new PrintWriter(Writer.nullWriter()));
            }
        }
        return 0;
    }
}
