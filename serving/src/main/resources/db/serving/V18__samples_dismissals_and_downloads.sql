-- A file that a feed is being drafted from. It goes with its upload: when a batch run has taken that, or after a day.
CREATE TABLE sample (
    id     uuid   PRIMARY KEY,
    upload bigint NOT NULL UNIQUE REFERENCES upload ON DELETE CASCADE,
    name   text   NOT NULL
);

ALTER TABLE reject ADD dismissed boolean NOT NULL DEFAULT false;

-- A query with most_bytes is a download. Its tasks write the CSV to sql_chunk, and count it in written_bytes.
ALTER TABLE sql_query
    ADD most_bytes    bigint,
    ADD local_times   boolean NOT NULL DEFAULT false,
    ADD written_bytes bigint  NOT NULL DEFAULT 0;

CREATE UNLOGGED TABLE sql_chunk (
    query  uuid  NOT NULL REFERENCES sql_query ON DELETE CASCADE,
    -- One attempt of one task. The query's outcome lists those that count.
    part   uuid  NOT NULL,
    number int   NOT NULL,
    bytes  bytea NOT NULL,
    PRIMARY KEY (query, part, number)
);
ALTER TABLE sql_chunk ALTER bytes SET STORAGE EXTERNAL;
