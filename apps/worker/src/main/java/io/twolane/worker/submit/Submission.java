package io.twolane.worker.submit;

import java.util.List;

/**
 * What the worker tells a driver. It goes through a pipe, since the arguments hold the lake's keys.
 *
 * @param host the name by which executors reach the driver
 * @param arguments those of {@code spark-submit}
 */
record Submission(String host, List<String> arguments) {}
