-- Rows are JSON kept as text: PostgreSQL never looks inside them, so no value in one can make it refuse a write.

CREATE TABLE report (
    feed        text  NOT NULL,
    name        text  NOT NULL,
    columns     text  NOT NULL,
    row_count   int   NOT NULL,
    location    text  NOT NULL,
    computed_at timestamptz NOT NULL,
    PRIMARY KEY (feed, name)
);

CREATE TABLE report_row (
    feed   text NOT NULL,
    report text NOT NULL,
    number int  NOT NULL,
    data   text NOT NULL,
    PRIMARY KEY (feed, report, number)
);

CREATE TABLE alert_match (
    id        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    feed      text COLLATE "C" NOT NULL,
    alert     text COLLATE "C" NOT NULL,
    key       text NOT NULL,
    time      timestamptz NOT NULL,
    raised_at timestamptz NOT NULL DEFAULT now(),
    data      text NOT NULL
);
CREATE INDEX ON alert_match (feed, alert, time, id);

-- What an alert knows of each key. The feed's row lock orders all changes.
CREATE TABLE alert_key (
    feed        text COLLATE "C" NOT NULL,
    alert       text COLLATE "C" NOT NULL,
    key         text COLLATE "C" NOT NULL,
    -- Its latest match, while that still holds.
    open_id     bigint,
    notified_at timestamptz,
    -- When its last row was read (for a condition, its last matching row).
    seen_at     timestamptz NOT NULL DEFAULT now(),
    -- For a silence: alert_watch.watched at that moment, and what a match would say of the key.
    watched     interval,
    data        text,
    PRIMARY KEY (feed, alert, key)
) WITH (fillfactor = 40);

-- A clock that runs only while the feed's topic is in reach and the live query keeps up with it.
CREATE TABLE alert_watch (
    feed       text PRIMARY KEY,
    watched    interval    NOT NULL,
    checked_at timestamptz NOT NULL
) WITH (fillfactor = 20);

CREATE TABLE alert_total (
    feed    text   NOT NULL,
    alert   text   NOT NULL,
    matches bigint NOT NULL,
    skipped bigint NOT NULL,
    latest  timestamptz NOT NULL,
    PRIMARY KEY (feed, alert)
);

-- The outbox. A notice is written with its match, and deleted once its target has it.
CREATE TABLE alert_notice (
    match  bigint NOT NULL REFERENCES alert_match ON DELETE CASCADE,
    target text   NOT NULL,
    due_at timestamptz NOT NULL DEFAULT now(),
    tries  int    NOT NULL DEFAULT 0,
    error  text,
    PRIMARY KEY (match, target)
);
CREATE INDEX ON alert_notice (target, due_at, match);

-- A query on its way from a server to a worker and back. Nobody waits for one across a crash of the database.
CREATE UNLOGGED TABLE sql_query (
    id           uuid PRIMARY KEY,
    caller       text NOT NULL,
    sql          text NOT NULL,
    most_rows    int  NOT NULL,
    submitted_at timestamptz NOT NULL DEFAULT now(),
    deadline     timestamptz NOT NULL,
    state        text NOT NULL DEFAULT 'WAITING',
    heartbeat_at timestamptz,
    -- The answer as JSON, or why there is none.
    outcome      text
);
