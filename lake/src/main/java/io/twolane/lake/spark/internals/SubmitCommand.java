package io.twolane.lake.spark.internals;

import java.util.List;
import org.apache.spark.deploy.SparkSubmit;
import org.apache.spark.util.Utils;

/** Runs {@code spark-submit} in this process. */
public final class SubmitCommand {
    private SubmitCommand() {}

    public static void run(String hostName, List<String> arguments) {
        // Otherwise Spark asks DNS what this machine is called.
        Utils.setCustomHostname(hostName);
        SparkSubmit.main(arguments.toArray(String[]::new));
    }
}
