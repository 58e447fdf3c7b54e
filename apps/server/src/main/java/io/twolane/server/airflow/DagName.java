package io.twolane.server.airflow;

/** How Airflow names a DAG in everything that belongs to one. */
record DagName(String dagId, String dagDisplayName) {
    static DagName of(String id) {
        return new DagName(id, id);
    }
}
