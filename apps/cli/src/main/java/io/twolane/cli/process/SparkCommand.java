package io.twolane.cli.process;

import io.twolane.cli.HomeOption;
import io.twolane.cli.home.ScratchFolder;
import io.twolane.config.Home;
import io.twolane.config.Settings;
import io.twolane.embedded.PortAllocator;
import io.twolane.embedded.PrivateFiles;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs one process of a Spark standalone cluster from Twolane's jars, with the settings' {@code spark.properties}. */
public abstract sealed class SparkCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Mixin
    private HomeOption option = new HomeOption();

    @Option(
            names = "--host",
            paramLabel = "NAME",
            description = "The name that others reach it by. Default: 127.0.0.1.")
    private String host = PortAllocator.LOOPBACK;

    abstract ProcessBuilder command(ProcessCommands programs, Path folder, Settings settings, List<String> arguments)
            throws IOException;

    @Override
    public final Integer call() throws IOException {
        Home home = option.home();
        // The launcher's process id, which the daemon inherits: two daemons may share a home.
        long pid = ProcessHandle.current().parent().map(ProcessHandle::pid).orElse(0L);
        Path folder = ScratchFolder.emptied(home, spec.name() + "-" + pid);
        Settings settings = Settings.load(home, System.getenv());
        Map<String, String> properties = settings.properties(Settings.Library.SPARK);
        List<String> arguments = new ArrayList<>(daemonArguments(host, folder, properties));
        ProcessBuilder command =
                command(new ProcessCommands(Installation.current(), List.of()), folder, settings, arguments);
        command.environment().putIfAbsent("SPARK_LOCAL_IP", host);
        return ProcessHandover.to(command, System.getenv(), spec.commandLine().getOut());
    }

    /** The arguments that both daemons take. Properties go in a file, as one may be the cluster's secret. */
    public static List<String> daemonArguments(String host, Path folder, Map<String, String> properties)
            throws IOException {
        Path file = folder.resolve("spark.properties");
        PrivateFiles.write(file, lines(properties));
        return List.of("--host", host, "--webui-port", "0", "--properties-file", file.toString());
    }

    /** Properties as a file or a {@code TWOLANE_*_PROPERTIES} variable holds them. */
    public static String lines(Map<String, String> properties) throws IOException {
        Properties all = new Properties();
        all.putAll(properties);
        StringWriter text = new StringWriter();
        all.store(text, null);
        return text.toString();
    }

    /** {@code twolane spark-master}. */
    @Command(name = "spark-master", description = "Run the master of a Spark standalone cluster.")
    public static final class Master extends SparkCommand {
        @Option(names = "--port", paramLabel = "N", description = "The port. Default: 7077.")
        private int port = 7077;

        @Override
        ProcessBuilder command(ProcessCommands programs, Path folder, Settings settings, List<String> arguments)
                throws IOException {
            arguments.addAll(List.of("--port", Integer.toString(port)));
            return programs.sparkMaster(arguments);
        }
    }

    /** {@code twolane spark-worker}. */
    @Command(name = "spark-worker", description = "Run a Spark worker whose executors have Twolane's jars.")
    public static final class Worker extends SparkCommand {
        @Option(names = "--port", paramLabel = "N", description = "The port. Default: any free one.")
        private int port;

        @Parameters(paramLabel = "MASTER", description = "The master, as spark://host:7077.")
        private String master = "";

        @Override
        ProcessBuilder command(ProcessCommands programs, Path folder, Settings settings, List<String> arguments)
                throws IOException {
            arguments.addAll(List.of("--port", Integer.toString(port), master));
            return programs.sparkWorker(folder, settings, arguments);
        }
    }
}
