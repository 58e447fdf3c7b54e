-- Feed files as the server last saw them. A worker checks each with Spark, and adopts it or says why not.
CREATE TABLE feed_file (
    file       text PRIMARY KEY,
    source     text    NOT NULL,
    checked    boolean NOT NULL DEFAULT false,
    error_line int,
    error      text
);

-- Its row lock orders every change to a feed's positions, generation and version.
CREATE TABLE feed (
    name             text PRIMARY KEY,
    file             text    NOT NULL,
    source           text    NOT NULL,
    active           boolean NOT NULL DEFAULT true,
    field_types      jsonb   NOT NULL,
    row_fingerprint  text    NOT NULL,
    -- Counts the changes of declaration that stored data has to follow.
    rebuilds         int     NOT NULL DEFAULT 0,
    -- The version of the views that is written, and the one that is read. They differ until a batch run.
    version          bigint  NOT NULL,
    served_version   bigint  NOT NULL,
    generation       bigint  NOT NULL DEFAULT 1,
    published_at     timestamptz,
    published_cut    jsonb
);

CREATE TABLE view_version (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    feed        text  NOT NULL,
    fingerprint text  NOT NULL,
    source      text  NOT NULL,
    types       jsonb NOT NULL
);

-- Each view of each version has its own typed tables here.
CREATE SCHEMA view_data;

CREATE TABLE stream (
    feed         text PRIMARY KEY REFERENCES feed,
    topic        text   NOT NULL,
    topic_id     text   NOT NULL,
    live         jsonb  NOT NULL,
    live_at      timestamptz,
    rate         float8 NOT NULL DEFAULT 0,
    archive      jsonb  NOT NULL,
    archived_at  timestamptz,
    -- The later of the archive's last commit and the moment that the live query got ahead of it.
    waiting_since timestamptz NOT NULL DEFAULT now(),
    accepted     bigint NOT NULL DEFAULT 0,
    filtered     bigint NOT NULL DEFAULT 0,
    rejected     bigint NOT NULL DEFAULT 0,
    lost         bigint NOT NULL DEFAULT 0,
    lost_at      timestamptz
) WITH (fillfactor = 20);

-- An uploaded file waits here, where any worker can reach it, until a batch run moves it to the object store.
CREATE TABLE upload (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    size       bigint,
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE upload_chunk (
    upload bigint NOT NULL REFERENCES upload ON DELETE CASCADE,
    number int    NOT NULL,
    bytes  bytea  NOT NULL,
    PRIMARY KEY (upload, number)
);
ALTER TABLE upload_chunk ALTER bytes SET STORAGE EXTERNAL;

CREATE SEQUENCE load_id;

CREATE TABLE history_file (
    feed         text    NOT NULL REFERENCES feed,
    name         text    NOT NULL,
    -- What the next batch run is asked to do.
    upload       bigint,
    retract      boolean NOT NULL DEFAULT false,
    requested_at timestamptz,
    -- What the last attempt to load it saw, and how that ended.
    revision     int     NOT NULL DEFAULT 0,
    state        text    NOT NULL DEFAULT 'WAITING',
    detail       text,
    size         bigint  NOT NULL DEFAULT 0,
    digest       text,
    folder_stamp text,
    stored_at    text,
    rules        text,
    received_at  timestamptz,
    updated_at   timestamptz NOT NULL DEFAULT now(),
    -- Its rows in the lake. A refused replacement leaves these as they were.
    load         bigint,
    days         int[]   NOT NULL DEFAULT '{}',
    accepted     bigint  NOT NULL DEFAULT 0,
    filtered     bigint  NOT NULL DEFAULT 0,
    rejected     bigint  NOT NULL DEFAULT 0,
    PRIMARY KEY (feed, name)
);

-- Spark tasks write rejects here. The commit that takes a task's rows moves its rejects on.
CREATE TABLE staged_reject (
    attempt     uuid   NOT NULL,
    staged_at   timestamptz NOT NULL DEFAULT now(),
    partition   int,
    position    bigint NOT NULL,
    sent_at     timestamptz,
    received_at timestamptz NOT NULL,
    raw         bytea,
    reason      text   NOT NULL
);
CREATE INDEX ON staged_reject (attempt);

CREATE TABLE reject (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    feed        text   NOT NULL,
    file        text,
    topic       text,
    epoch       int,
    partition   int,
    -- A line of the file, or an offset of the partition.
    position    bigint NOT NULL,
    sent_at     timestamptz,
    received_at timestamptz NOT NULL,
    raw         bytea,
    reason      text   NOT NULL
);
CREATE INDEX ON reject (feed, id);
CREATE INDEX ON reject (feed, file);

-- The days that a lake commit touched, until a batch run has recomputed them. Days count from 1970-01-01.
CREATE TABLE touched_days (
    id    bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    feed  text  NOT NULL,
    days  int[] NOT NULL,
    -- For events, the position that they all lie below.
    below jsonb
);
CREATE INDEX ON touched_days (feed);

CREATE TABLE duplicate_count (
    feed       text   NOT NULL,
    day        int    NOT NULL,
    duplicates bigint NOT NULL,
    PRIMARY KEY (feed, day)
);

-- What each run of a feed's verify DAG found, as JSON.
CREATE TABLE verification (
    feed        text NOT NULL,
    run_id      text NOT NULL,
    findings    text NOT NULL,
    verified_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (feed, run_id)
);

-- Sizes of the Iceberg tables, for processes that have no Iceberg.
CREATE TABLE lake_table (
    feed         text   NOT NULL,
    name         text   NOT NULL,
    location     text   NOT NULL,
    files        bigint NOT NULL,
    rows         bigint NOT NULL,
    bytes        bigint NOT NULL,
    snapshots    int    NOT NULL,
    committed_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (feed, name)
);
