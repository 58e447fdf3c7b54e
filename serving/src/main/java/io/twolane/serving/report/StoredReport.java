package io.twolane.serving.report;

import java.time.Instant;
import java.util.List;

/**
 * One computation of a report.
 *
 * @param location where its CSV file is
 */
public record StoredReport(String name, List<Column> columns, int rowCount, String location, Instant computedAt) {
    /** The type is in Spark's words, such as {@code bigint}. */
    public record Column(String name, String type) {}
}
