package io.twolane.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.twolane.cli.access.TokensCommand;
import io.twolane.cli.access.UsersCommand;
import io.twolane.cli.dag.DagsCommand;
import io.twolane.cli.dag.LogsCommand;
import io.twolane.cli.dag.RunsCommand;
import io.twolane.cli.dag.VariablesCommand;
import io.twolane.cli.feeds.FeedCommand;
import io.twolane.cli.feeds.PreviewCommand;
import io.twolane.cli.feeds.ProduceCommand;
import io.twolane.cli.feeds.TailCommand;
import io.twolane.cli.home.BackupCommand;
import io.twolane.cli.home.RestoreCommand;
import io.twolane.cli.incidents.IncidentsCommand;
import io.twolane.cli.load.ExclusionsCommand;
import io.twolane.cli.load.LoadCommand;
import io.twolane.cli.load.ReplayCommand;
import io.twolane.cli.load.VerifyCommand;
import io.twolane.cli.process.ServerCommand;
import io.twolane.cli.process.SparkCommand;
import io.twolane.cli.process.WorkerCommand;
import io.twolane.cli.sql.SqlCommand;
import io.twolane.cli.status.CheckCommand;
import io.twolane.cli.status.StatusCommand;
import io.twolane.cli.up.UpCommand;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.logging.LogManager;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The root of the command line. */
@Command(
        name = "twolane",
        description = "CSV history and a live Kafka stream, merged into one exact and fresh answer.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class)
public final class Main {
    /** In the order that the help lists them. */
    private static final List<Class<?>> SUBCOMMANDS = List.of(
            // Running the platform
            UpCommand.class,
            ServerCommand.class,
            WorkerCommand.class,
            SparkCommand.Master.class,
            SparkCommand.Worker.class,
            BackupCommand.class,
            RestoreCommand.class,
            // Working with feeds
            FeedCommand.class,
            PreviewCommand.class,
            ProduceCommand.class,
            TailCommand.class,
            CheckCommand.class,
            // Talking to the server
            LoadCommand.class,
            ReplayCommand.class,
            VerifyCommand.class,
            ExclusionsCommand.class,
            SqlCommand.class,
            IncidentsCommand.class,
            StatusCommand.class,
            DagsCommand.class,
            RunsCommand.class,
            LogsCommand.class,
            VariablesCommand.class,
            UsersCommand.class,
            TokensCommand.class,
            CommandLine.HelpCommand.class);

    private Main() {}

    public static void main(String[] arguments) {
        System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8));
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
        // PostgreSQL's driver would log what a command's one line of error says anyway.
        LogManager.getLogManager().reset();
        System.exit(run(new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8), arguments));
    }

    /** Runs one command and returns its exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        CommandLine root = new CommandLine(new Main());
        needed(arguments).forEach(root::addSubcommand);
        try {
            return root.setOut(out)
                    .setErr(err)
                    .setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setParameterExceptionHandler(PlainErrors::ofUsage)
                    .setExecutionExceptionHandler(PlainErrors::ofExecution)
                    .execute(arguments);
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** Reading a subcommand's annotations is most of the start-up time, so only the named one is read. */
    private static List<Class<?>> needed(String... arguments) {
        if (arguments.length == 0 || arguments[0].equals("help")) {
            return SUBCOMMANDS;
        }
        List<Class<?>> named = SUBCOMMANDS.stream()
                .filter(type -> type.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        return named.isEmpty() ? SUBCOMMANDS : named;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Twolane " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
