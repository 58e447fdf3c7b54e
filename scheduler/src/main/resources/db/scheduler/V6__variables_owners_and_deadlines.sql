CREATE TABLE variable (
    id          bigint GENERATED ALWAYS AS IDENTITY,
    key         text PRIMARY KEY,
    value       text NOT NULL,
    -- The value with what is sensitive in it masked.
    shown       text NOT NULL,
    description text
);

ALTER TABLE dag ADD COLUMN owners text[] NOT NULL DEFAULT '{}';

-- Every run's success looks for followers, and most DAGs follow none.
CREATE INDEX dag_follower ON dag (dag_id) WHERE follows <> '{}';

-- The runs that cover an interval, for whoever waits for it.
CREATE INDEX run_covering ON run (dag_id, data_interval_end);

-- A success that a follower of several DAGs has yet to weigh. Two leaders that end at once cannot see each other, so
-- a server decides after both have committed.
CREATE TABLE leader_success (
    follower text NOT NULL REFERENCES dag,
    run      bigint NOT NULL REFERENCES run ON DELETE CASCADE
);

-- A row for each DAG that has a deadline. Whoever locks it judges the deadlines that have passed since judged_through.
CREATE TABLE deadline (
    dag_id         text PRIMARY KEY REFERENCES dag,
    judged_through timestamptz NOT NULL DEFAULT clock(),
    due_at         timestamptz NOT NULL DEFAULT clock(),
    -- Whether the last notice was of a paused DAG, which gives only one.
    told_paused    boolean NOT NULL DEFAULT false
);
