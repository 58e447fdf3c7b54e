-- The one clock of the scheduler: no process compares its own time with another's.
CREATE FUNCTION clock() RETURNS timestamptz LANGUAGE sql STABLE RETURN statement_timestamp();

CREATE TABLE dag_version (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    dag_id     text NOT NULL,
    number     int NOT NULL,
    file       text NOT NULL,
    source     text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT clock(),
    UNIQUE (dag_id, number)
);

-- Locking a DAG's row is the right to change its runs and tasks. Only a claim does without it.
CREATE TABLE dag (
    dag_id            text PRIMARY KEY,
    version_id        bigint NOT NULL REFERENCES dag_version,
    paused            boolean NOT NULL,
    stale             boolean NOT NULL DEFAULT false,
    -- Copied from the current version, for queries.
    service           boolean NOT NULL,
    catchup           boolean NOT NULL,
    schedule          text NOT NULL,
    follows           text[] NOT NULL,
    tags              text[] NOT NULL,
    retention         interval NOT NULL,
    -- When this schedule was first seen, and the end of the last interval that got a run.
    scheduled_since   timestamptz NOT NULL DEFAULT clock(),
    scheduled_through timestamptz,
    next_run_after    timestamptz,
    -- When Quartz should fire next. Null while it has no trigger for next_run_after.
    alarm_at          timestamptz
);

CREATE TABLE import_error (
    id      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    file    text NOT NULL,
    line    int NOT NULL,
    reason  text NOT NULL,
    seen_at timestamptz NOT NULL DEFAULT clock()
);

CREATE TABLE pool (
    id          bigint GENERATED ALWAYS AS IDENTITY,
    name        text PRIMARY KEY,
    slots       int NOT NULL CHECK (slots >= -1),
    description text
);
INSERT INTO pool (name, slots, description) VALUES ('default_pool', 128, 'Tasks that name no pool');

CREATE TABLE backfill (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    dag_id          text NOT NULL REFERENCES dag,
    from_date       timestamptz NOT NULL,
    to_date         timestamptz NOT NULL,
    conf            text NOT NULL,
    reprocess       text NOT NULL,
    max_active_runs int NOT NULL,
    backwards       boolean NOT NULL,
    paused          boolean NOT NULL DEFAULT false,
    created_at      timestamptz NOT NULL DEFAULT clock(),
    updated_at      timestamptz NOT NULL DEFAULT clock()
);

CREATE TABLE run (
    id                  bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    dag_id              text NOT NULL REFERENCES dag,
    run_id              text NOT NULL,
    version_id          bigint NOT NULL REFERENCES dag_version,
    type                text NOT NULL,
    service             boolean NOT NULL,
    state               text NOT NULL DEFAULT 'queued',
    -- Whether a person asked for it, by trigger, backfill or clear. A pause holds back only the others.
    requested           boolean NOT NULL,
    backfill_id         bigint REFERENCES backfill,
    logical_date        timestamptz,
    data_interval_start timestamptz NOT NULL,
    data_interval_end   timestamptz NOT NULL,
    run_after           timestamptz NOT NULL,
    timeout             interval,
    -- JSON, kept as text because jsonb refuses some strings.
    conf                text NOT NULL,
    triggered_by        text,
    note                text,
    reason              text,
    queued_at           timestamptz NOT NULL DEFAULT clock(),
    started_at          timestamptz,
    ended_at            timestamptz,
    UNIQUE (dag_id, run_id),
    UNIQUE (dag_id, logical_date)
);
CREATE INDEX run_latest ON run (dag_id, run_after DESC, id DESC);
CREATE INDEX run_unfinished ON run (dag_id, state) WHERE ended_at IS NULL;
CREATE INDEX run_backfill ON run (backfill_id) WHERE backfill_id IS NOT NULL;
CREATE INDEX run_version ON run (version_id);

CREATE TABLE task (
    run        bigint NOT NULL REFERENCES run ON DELETE CASCADE,
    task_id    text NOT NULL,
    key        uuid NOT NULL DEFAULT gen_random_uuid(),
    position   int NOT NULL,
    type       text NOT NULL,
    -- Null for a service, which takes no slot.
    pool       text,
    priority   int NOT NULL,
    state      text NOT NULL DEFAULT 'none',
    -- Whether it ended without running, because of other tasks. It is judged again when they are cleared.
    derived    boolean NOT NULL DEFAULT false,
    ready_at   timestamptz,
    -- The attempt that a worker still holds, even one that was told to stop. No other starts until it is gone.
    attempt_id bigint,
    try_number int NOT NULL DEFAULT 0,
    -- The user's retries are counted apart from attempts that died with their worker.
    failures   int NOT NULL DEFAULT 0,
    losses     int NOT NULL DEFAULT 0,
    started_at timestamptz,
    ended_at   timestamptz,
    worker     text,
    reason     text,
    note       text,
    outputs    text,
    PRIMARY KEY (run, task_id),
    CHECK ((ready_at IS NOT NULL) = (state IN ('scheduled', 'up_for_retry', 'up_for_reschedule')))
);
CREATE INDEX task_queue ON task (pool, priority DESC, run, position) WHERE ready_at IS NOT NULL;
CREATE INDEX task_timer ON task (ready_at) WHERE state IN ('up_for_retry', 'up_for_reschedule');
CREATE INDEX task_outputs ON task (run) WHERE outputs IS NOT NULL;

-- An attempt's id is its fencing number: every write of its worker needs this row, not yet ended.
CREATE SEQUENCE attempt_id;
CREATE TABLE attempt (
    id          bigint PRIMARY KEY,
    run         bigint NOT NULL REFERENCES run ON DELETE CASCADE,
    dag_id      text NOT NULL,
    task_id     text NOT NULL,
    try_number  int NOT NULL,
    type        text NOT NULL,
    pool        text,
    worker      text NOT NULL,
    state       text NOT NULL DEFAULT 'running',
    -- Set when it is told to stop: the state that it will end in, whatever its worker reports.
    stop_state  text,
    reason      text,
    lease_until timestamptz NOT NULL,
    started_at  timestamptz NOT NULL,
    ended_at    timestamptz
);
CREATE INDEX attempt_task ON attempt (run, task_id);
CREATE INDEX attempt_live ON attempt (pool) WHERE ended_at IS NULL;

-- Positions count all that the attempt wrote, so a gap between chunks is text that was cut.
CREATE TABLE log_chunk (
    attempt_id bigint NOT NULL REFERENCES attempt ON DELETE CASCADE,
    start_at   bigint NOT NULL,
    end_at     bigint NOT NULL,
    text       text NOT NULL,
    PRIMARY KEY (attempt_id, start_at)
);

-- Totals that retention never lowers, as a metrics counter needs.
CREATE TABLE outcome (
    dag_id   text NOT NULL,
    type     text NOT NULL,
    state    text NOT NULL,
    attempts bigint NOT NULL,
    seconds  double precision NOT NULL,
    PRIMARY KEY (dag_id, type, state)
);

-- Written with the failure, sent afterwards.
CREATE TABLE webhook (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    version_id bigint NOT NULL REFERENCES dag_version ON DELETE CASCADE,
    body       text NOT NULL,
    tries      int NOT NULL DEFAULT 0,
    due_at     timestamptz NOT NULL DEFAULT clock()
);

CREATE TABLE worker (
    name         text PRIMARY KEY,
    slots        int NOT NULL,
    started_at   timestamptz NOT NULL DEFAULT clock(),
    heartbeat_at timestamptz NOT NULL,
    lease_until  timestamptz NOT NULL
);

-- A DAG is stale once no live server has its source. A server has no row until it has loaded its files.
CREATE TABLE server (
    name         text PRIMARY KEY,
    dag_ids      text[] NOT NULL,
    heartbeat_at timestamptz NOT NULL,
    lease_until  timestamptz NOT NULL
);
