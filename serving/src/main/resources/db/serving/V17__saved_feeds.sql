-- Whether the text is a saved version, and not the file's own.
ALTER TABLE feed_file ADD COLUMN saved boolean NOT NULL DEFAULT false;

-- These tables call their column 'name', since a reset erases the rows of every table that has a column 'feed'.
CREATE TABLE saved_feed (
    name           text PRIMARY KEY,
    file           text NOT NULL UNIQUE,
    source         text NOT NULL,
    -- The text that the file had when this was saved over it.
    file_source    text,
    -- The file's last text that was in force. What it names stays allowed.
    trusted_source text
);

-- Every text that has been in force.
CREATE TABLE source_version (
    name     text        NOT NULL,
    number   int         NOT NULL,
    source   text        NOT NULL,
    -- Null for the text of a file.
    saved_by text,
    since    timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (name, number)
);

INSERT INTO source_version (name, number, source) SELECT name, 1, source FROM feed WHERE active;

-- A text that a server wants a worker to check with Spark. The server removes the row when it stops waiting.
CREATE TABLE source_check (
    id             uuid PRIMARY KEY,
    file           text        NOT NULL,
    source         text        NOT NULL,
    trusted_source text,
    deadline       timestamptz NOT NULL,
    outcome        text
);
