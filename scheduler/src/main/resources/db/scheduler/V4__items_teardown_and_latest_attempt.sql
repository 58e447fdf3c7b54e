-- As 'type key', the keys of its tasks that are their type's own, although every task could have a key of that name.
-- Null for a version from before there were such keys, in which they can only be the type's.
ALTER TABLE dag_version ADD COLUMN own_keys text[];

ALTER TABLE run
    -- Set by a cancel, a timeout or a mark: how the run ends once its teardown tasks have.
    ADD COLUMN stop       text,
    ADD COLUMN stopped_at timestamptz,
    -- The previous run, while a task with depends_on_past waits for it.
    ADD COLUMN waits_for  bigint;
CREATE INDEX run_previous ON run (dag_id, data_interval_start, id);

ALTER TABLE task
    -- Every task has a row with -1. That of a mapped task never runs: it sums up the rows of its items.
    ADD COLUMN map_index          int NOT NULL DEFAULT -1,
    ADD COLUMN items              int NOT NULL DEFAULT 0,
    ADD COLUMN item               text,
    -- The outputs without the long ones, if there are any. Items get only these, or each would read the whole list.
    ADD COLUMN short_outputs      text,
    -- How many tasks of its run, and how many items of its task, may run at once.
    ADD COLUMN run_limit          int,
    ADD COLUMN item_limit         int,
    -- Whether the wait for its retry, or for its next look, is over.
    ADD COLUMN due                boolean NOT NULL DEFAULT false,
    -- Its latest attempt, whose attempt_id now stays after the end. While that is running, a worker holds the task,
    -- even if the attempt was told to stop, and no other attempt starts.
    ADD COLUMN attempt_state      text,
    ADD COLUMN attempt_reason     text,
    ADD COLUMN attempt_started_at timestamptz,
    ADD COLUMN attempt_ended_at   timestamptz,
    ADD COLUMN stop_state         text,
    ADD COLUMN lease_until        timestamptz,
    DROP CONSTRAINT task_pkey,
    ADD PRIMARY KEY (run, map_index, task_id);

-- Set while it can be claimed. The tasks of one queue are under the same limits, so a claim needs only the first few.
ALTER TABLE task ADD COLUMN queue text COLLATE "C" GENERATED ALWAYS AS (
    CASE WHEN ready_at IS NULL OR NOT (state = 'scheduled' OR due) OR attempt_state = 'running' THEN NULL
         WHEN pool IS NULL THEN ''
         WHEN item_limit IS NOT NULL THEN pool || '/' || CAST(run AS text) || '/' || task_id
         WHEN run_limit IS NOT NULL THEN pool || '/' || CAST(run AS text)
         ELSE pool END) STORED;

ALTER TABLE log_chunk DROP CONSTRAINT log_chunk_attempt_id_fkey, ADD COLUMN run bigint;
UPDATE log_chunk SET run = attempt.run FROM attempt WHERE attempt.id = attempt_id;
ALTER TABLE log_chunk ALTER COLUMN run SET NOT NULL, ADD FOREIGN KEY (run) REFERENCES run ON DELETE CASCADE;
CREATE INDEX log_chunk_run ON log_chunk (run);

WITH latest AS (DELETE FROM attempt WHERE state IN ('running', 'up_for_reschedule') RETURNING *)
UPDATE task
SET attempt_id = latest.id, attempt_state = latest.state, attempt_reason = latest.reason,
    attempt_started_at = latest.started_at, attempt_ended_at = latest.ended_at,
    stop_state = latest.stop_state, lease_until = latest.lease_until
FROM latest WHERE task.run = latest.run AND task.task_id = latest.task_id;

-- An attempt moves here when the next try is claimed. Most tasks have one try, and so never write to this table.
ALTER TABLE attempt RENAME TO past_attempt;
DROP INDEX attempt_task, attempt_live, task_queue, task_timer, task_outputs;
ALTER TABLE past_attempt
    ADD COLUMN map_index int NOT NULL DEFAULT -1,
    DROP COLUMN dag_id,
    DROP COLUMN stop_state,
    DROP COLUMN lease_until;
CREATE INDEX past_attempt_task ON past_attempt (run, task_id, map_index);

CREATE INDEX task_queue ON task (queue, priority DESC, run, position, map_index) WHERE queue IS NOT NULL;
CREATE INDEX task_timer ON task (ready_at) WHERE state IN ('up_for_retry', 'up_for_reschedule') AND NOT due;
CREATE INDEX task_outputs ON task (run) WHERE outputs IS NOT NULL AND map_index = -1;
CREATE INDEX task_held ON task (attempt_id) WHERE attempt_state = 'running';
CREATE INDEX task_item ON task (run, task_id, state) WHERE item IS NOT NULL;

-- OFFSET keeps a query's conditions out, so that it reads the few rows of task_held and never all those of a run.
CREATE VIEW live_attempt AS
SELECT attempt_id AS id, run, task_id, map_index, pool, worker, lease_until
FROM task WHERE attempt_state = 'running' OFFSET 0;

CREATE VIEW attempt AS
SELECT id, run, task_id, map_index, try_number, type, pool, worker, state, reason, started_at, ended_at
FROM past_attempt
UNION ALL
SELECT attempt_id, run, task_id, map_index, try_number, type, pool, worker, attempt_state, attempt_reason,
    attempt_started_at, attempt_ended_at
FROM task WHERE attempt_id IS NOT NULL;
