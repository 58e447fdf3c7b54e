package io.twolane.cli.process;

import io.twolane.cli.CommandFailure;
import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.config.tls.TrustedAuthorities;
import io.twolane.embedded.JvmCommand;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The command line of each of Twolane's own processes.
 *
 * @param options given to every JVM
 */
public record ProcessCommands(Installation installation, List<String> options) {
    /** The parts of the JDK that Spark reaches into. */
    private static final List<String> SPARK_OPENS = Stream.of(
                    "java.base/java.io",
                    "java.base/java.lang",
                    "java.base/java.lang.invoke",
                    "java.base/java.lang.reflect",
                    "java.base/java.net",
                    "java.base/java.nio",
                    "java.base/java.util",
                    "java.base/java.util.concurrent",
                    "java.base/java.util.concurrent.atomic",
                    "java.base/jdk.internal.ref",
                    "java.base/sun.nio.ch",
                    "java.base/sun.nio.cs",
                    "java.base/sun.security.action",
                    "java.base/sun.util.calendar",
                    "java.security.jgss/sun.security.krb5")
            .map(name -> "--add-opens=" + name + "=ALL-UNNAMED")
            .toList();

    private static final String SCALA_VERSION = "2.13";

    public ProcessBuilder server(Home home, Settings settings) throws IOException {
        return jvm("server")
                .with("-Xms100m", heap(settings, Setting.SERVER_MEMORY), "-XX:+UseSerialGC")
                // Nearly all that a request allocates dies with it, so a large young generation means few pauses.
                .with("-XX:NewRatio=1")
                .command("io.twolane.server.ServerMain", home.root().toString());
    }

    public ProcessBuilder worker(Home home, Settings settings) throws IOException {
        return spark().with(heap(settings, Setting.WORKER_MEMORY), "-XX:+UseParallelGC")
                // Spark loads so many classes that the default size costs several full collections at the start.
                .with("-XX:MetaspaceSize=256m", "-Xss4m")
                .command("io.twolane.worker.WorkerMain", home.root().toString());
    }

    /** Checks the Spark SQL of the home's feeds, and ends. */
    public ProcessBuilder feedCheck(Home home) throws IOException {
        ProcessBuilder command = spark().with("-Xmx768m", "-Xss4m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1")
                .command("io.twolane.worker.CheckFeeds", home.root().toString());
        command.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
        return command;
    }

    /** Tries the home's S3 server with its credentials, and ends. */
    public ProcessBuilder storeCheck(Home home) throws IOException {
        return workerTool().command("io.twolane.worker.CheckStore", home.root().toString());
    }

    /** Puts a backup's lake and database into the home's services, and ends. */
    public ProcessBuilder restore(Home home, Path backup) throws IOException {
        return workerTool()
                .command(
                        "io.twolane.worker.backup.RestoreMain",
                        home.root().toString(),
                        backup.toAbsolutePath().toString());
    }

    /** Runs one of those two, and gives the line that it printed if it failed. */
    public static Optional<String> faultOf(ProcessBuilder tool) throws IOException, InterruptedException {
        Process process = tool.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        int status = process.waitFor();
        return status == 0
                ? Optional.empty()
                : output.lines()
                        .filter(line -> !line.matches("(NOTE: )?Picked up .*"))
                        .findFirst()
                        .or(() -> Optional.of("it ended with exit code " + status));
    }

    public ProcessBuilder sparkMaster(List<String> arguments) throws IOException {
        return sparkDaemon("org.apache.spark.deploy.master.Master", arguments);
    }

    /** Makes the given folder a Spark home with the worker's jars, which is where executors get their class path. */
    public ProcessBuilder sparkWorker(Path folder, Settings settings, List<String> arguments) throws IOException {
        Path jars = Files.createDirectories(folder.resolve("jars"));
        for (Path jar : installation.jvm("worker").classPath()) {
            Files.createSymbolicLink(jars.resolve(jar.getFileName()), jar);
        }
        Files.createFile(folder.resolve("RELEASE"));
        if (settings.find(Setting.TLS_CA_FILE).isPresent()) {
            String option = "-D" + TrustedAuthorities.PROPERTY + "=" + TrustedAuthorities.writeStore(settings, folder);
            // Spark gives each executor the options in this file, which it splits as a shell would.
            Files.writeString(
                    Files.createDirectories(folder.resolve("conf")).resolve("java-opts"),
                    '"' + option.replaceAll("[\"\\\\]", "\\\\$0") + '"');
        }
        List<String> all =
                new ArrayList<>(List.of("--work-dir", folder.resolve("work").toString()));
        all.addAll(arguments);
        ProcessBuilder command = sparkDaemon("org.apache.spark.deploy.worker.Worker", all);
        command.environment().put("SPARK_HOME", folder.toString());
        command.environment().put("SPARK_SCALA_VERSION", SCALA_VERSION);
        return command;
    }

    /** Refuses a bad size before anything has started. */
    public static void checkMemory(Settings settings) {
        heap(settings, Setting.SERVER_MEMORY);
        heap(settings, Setting.WORKER_MEMORY);
    }

    public ProcessCommands withScratch(Path folder) {
        String option = "-Djava.io.tmpdir=" + folder;
        return new ProcessCommands(
                installation, Stream.concat(options.stream(), Stream.of(option)).toList());
    }

    public JvmCommand jvm(String process) throws IOException {
        return installation.jvm(process).with(options);
    }

    private ProcessBuilder sparkDaemon(String mainClass, List<String> arguments) throws IOException {
        return spark().with("-Xms32m", "-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1")
                .with("-Dspark.master.rest.enabled=false", "-Dspark.ui.killEnabled=false")
                .command(mainClass, arguments.toArray(String[]::new));
    }

    /** For a short job that needs the worker's S3 client, and not Spark. */
    private JvmCommand workerTool() throws IOException {
        return jvm("worker").with("-Xmx384m", "-XX:+UseSerialGC", "-Dtwolane.log.level=off");
    }

    private JvmCommand spark() throws IOException {
        return jvm("worker")
                .with(SPARK_OPENS)
                .with("-Djdk.reflect.useDirectMethodHandle=false", "-Dio.netty.tryReflectionSetAccessible=true");
    }

    private static String heap(Settings settings, Setting setting) {
        String size = settings.get(setting);
        if (!size.matches("(?i)[1-9]\\d{2,6}m|[1-9]\\d{0,3}g")) {
            throw new CommandFailure(
                    setting.key() + " must be a size of at least 100m, such as 1536m or 4g, not '" + size + "'");
        }
        return "-Xmx" + size;
    }
}
