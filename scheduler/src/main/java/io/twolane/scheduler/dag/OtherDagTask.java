package io.twolane.scheduler.dag;

import io.twolane.scheduler.task.TaskDescription;

/** The description of a type of task whose {@code dag} names another DAG. The loader checks that there is one. */
public interface OtherDagTask extends TaskDescription {
    /** Whether that DAG's runs must cover the interval of this task's run. */
    boolean needsItsRuns();
}
