package io.twolane.scheduler.store;

import io.twolane.scheduler.dag.Dag;
import java.time.Instant;

/** One text that a DAG has had. Its number counts from 1 within the DAG. */
public record DagVersion(long id, int number, Instant createdAt, Dag dag) {}
