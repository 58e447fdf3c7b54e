package io.twolane.worker;

import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Settings;
import io.twolane.feed.Feed;
import io.twolane.feeddags.FeedFolder;
import io.twolane.lake.program.FeedProgram;
import io.twolane.lake.spark.SparkSessions;
import io.twolane.lake.sql.AnswersCheck;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.SparkSession;

/**
 * Checks the Spark SQL in a home's feed files, with no service running. It prints {@code file:line: reason} for each
 * faulty file on standard output, and exits 1 if there is one.
 */
public final class CheckFeeds {
    private CheckFeeds() {}

    public static void main(String[] args) throws IOException {
        System.setProperty("twolane.log.level", "off");
        Home home = new Home(Path.of(args[0]));
        PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        Path scratch = Files.createTempDirectory("twolane-check");
        boolean faulty = false;
        try (SparkSession spark = SparkSessions.start(Settings.of(Map.of()), scratch)) {
            FeedFolder folder = FeedFolder.withSaved(home);
            for (Map.Entry<String, String> file : folder.sources().entrySet()) {
                try {
                    AnswersCheck.run(FeedProgram.compile(spark, Feed.parse(file.getKey(), file.getValue())));
                } catch (ConfigException e) {
                    out.println(folder.fault(file.getKey()).orElse(e).getMessage());
                    faulty = true;
                }
            }
        } finally {
            FileUtils.deleteQuietly(scratch.toFile());
        }
        System.exit(faulty ? 1 : 0);
    }
}
