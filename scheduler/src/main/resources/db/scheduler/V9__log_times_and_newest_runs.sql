-- The default is set apart, so that the logs from before have no time rather than that of the upgrade.
ALTER TABLE log_chunk ADD COLUMN stored_at timestamptz;
ALTER TABLE log_chunk ALTER COLUMN stored_at SET DEFAULT clock();

-- For the list of every DAG's runs.
CREATE INDEX run_newest ON run (run_after DESC NULLS LAST, id DESC NULLS LAST);
