package io.twolane.scheduler.dag;

import java.util.List;

/** The DAGs that are fit to run, and the faults of the others. */
public record LoadedDags(List<Dag> dags, List<ImportError> errors) {}
