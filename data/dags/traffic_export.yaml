dag_id: traffic_export
description: Writes all traffic readings to one Parquet file. While unpaused, it follows each batch run.
tags: [traffic]
schedule: {after: traffic_batch}
paused: true
max_active_runs: 1
tasks:
  export: {type: export, table: traffic_raw, to: traffic-batch-data/traffic.parquet, retries: 2}
