package io.twolane.cli.feeds;

import io.twolane.cli.CommandFailure;
import io.twolane.cli.HomeOption;
import io.twolane.feed.Feed;
import io.twolane.ingestion.file.BadRows;
import io.twolane.ingestion.file.FilePlan;
import io.twolane.ingestion.file.FileRefusedException;
import io.twolane.ingestion.file.FileSplit;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code twolane preview}. */
@Command(
        name = "preview",
        description = {
            "Show how a feed reads a file. Needs no running service.",
            "Prints the typed rows, before derive and filter, as JSON lines, and the rejects on standard error."
                    + " Exits with 1 if the file would be refused."
        })
public final class PreviewCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Mixin
    private HomeOption home = new HomeOption();

    @Parameters(index = "0", paramLabel = "FEED", description = "A feed file, or the name of a feed in the home.")
    private String feedName = "";

    @Parameters(index = "1", paramLabel = "FILE", description = "CSV or JSON lines; - for standard input.")
    private Path file = Path.of("-");

    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "Print only N rows. All are still checked.")
    private long limit = Long.MAX_VALUE;

    @Option(names = "--extra", description = "Also print the undeclared fields, as _extra.")
    private boolean extra;

    @Override
    public Integer call() throws IOException {
        Feed feed = FeedLookup.find(feedName, home.home());
        PrintWriter err = spec.commandLine().getErr();
        try (InputFile input = new InputFile(file)) {
            FilePlan plan = FilePlan.of(feed, input.content(), Long.MAX_VALUE);
            RowPrinter printer = new RowPrinter(
                    feed, file.toString(), spec.commandLine().getOut(), err, limit, extra, Instant.now());
            for (FileSplit split : plan.splits()) {
                split.read(printer);
            }
            printer.flush();
            err.printf(
                    Locale.ROOT,
                    "%s: %,d rows, %,d bad (%s)%n",
                    file,
                    printer.rows(),
                    printer.rejected(),
                    plan.describe());
            Optional<String> refusal = BadRows.refusal(feed, printer.rejected(), printer.rows());
            if (refusal.isPresent()) {
                throw new FileRefusedException(refusal.get() + "; the first is on " + printer.firstReject());
            }
            return 0;
        } catch (FileRefusedException e) {
            throw new CommandFailure(file + " is refused: " + e.getMessage(), e);
        }
    }
}
