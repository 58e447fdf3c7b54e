package io.twolane.worker.submit;

import io.twolane.config.Settings;
import io.twolane.config.YamlNode;
import io.twolane.database.DatabaseAddress;
import io.twolane.feeddags.SparkJob;
import io.twolane.lake.spark.JobProperties;
import io.twolane.scheduler.builtin.TaskFolders;
import io.twolane.scheduler.builtin.TextTemplate;
import io.twolane.scheduler.builtin.ValueReference;
import io.twolane.scheduler.task.Attempt;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.io.FileUtils;

/** The body of {@code spark_submit}. */
public final class SparkSubmitTask {
    private final Settings settings;
    private final DatabaseAddress database;
    private final Path scratch;

    public SparkSubmitTask(Settings settings, DatabaseAddress database, Path scratch) {
        this.settings = settings;
        this.database = database;
        this.scratch = scratch;
    }

    public Outcome run(TaskContext context) throws IOException, InterruptedException {
        SparkJob job = SparkJob.parse(context.task());
        Path folder = TaskFolders.base(context.home());
        Path own = Files.createTempDirectory(scratch, "job-");
        try {
            Submission submission = submission(job, context, folder, own);
            try (DriverProcess driver = new DriverProcess(job.memory(), folder, own, context::write)) {
                int status = driver.run(submission);
                if (driver.wasAbandoned()) {
                    return Outcome.waitFor(Duration.ofSeconds(1), "the driver ended while its worker was held up");
                }
                return status == 0 ? Outcome.success() : Outcome.fail("the driver ended with exit code " + status);
            }
        } finally {
            FileUtils.deleteQuietly(own.toFile());
        }
    }

    private Submission submission(SparkJob job, TaskContext context, Path folder, Path own) {
        Attempt attempt = context.attempt();
        Map<String, String> properties = JobProperties.of(settings, database, own);
        properties.put("spark.app.name", attempt.dagId() + "." + attempt.taskId());
        job.properties()
                .forEach((name, value) ->
                        properties.put(name, ValueReference.resolve(value, context, UnaryOperator.identity())));

        List<String> arguments = new ArrayList<>(List.of("--deploy-mode", "client"));
        properties.forEach((name, value) -> arguments.addAll(List.of("--conf", name + "=" + value)));
        if (job.mainClass() != null) {
            arguments.addAll(List.of("--class", job.mainClass()));
        }
        if (!job.jars().isEmpty()) {
            arguments.add("--jars");
            arguments.add(job.jars().stream().map(jar -> locate(jar, folder)).collect(Collectors.joining(",")));
        }
        // Whatever follows the jar goes to the application, even if it looks like an option of Spark's.
        arguments.add(locate(job.jar(), folder));
        job.args().forEach(text -> arguments.add(TextTemplate.fill(text, context, UnaryOperator.identity())));
        return new Submission(Objects.requireNonNull(properties.get("spark.driver.host")), arguments);
    }

    /** Spark would only warn of a local jar that is missing. */
    private static String locate(YamlNode jar, Path folder) {
        if (jar.text().contains("://")) {
            return jar.text();
        }
        Path file = folder.resolve(jar.text());
        if (!Files.isRegularFile(file)) {
            throw jar.error("this worker has no file " + file);
        }
        return file.toUri().toString();
    }
}
