package io.twolane.server.airflow;

/** What clearing a run answers: the run, or after a dry run the tasks that would be cleared. */
sealed interface ClearedRun permits DagRunResponse, TaskInstanceResponse.Collection {}
