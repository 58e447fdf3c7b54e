name: air_quality
columns:
  timestamp: {type: timestamp, from: [Date, Time]}
  t: {type: double, missing: [-200]}
history: {}
views:
  counts: {grains: {1d: forever}, measures: {rows: count(), filled: count(t), total: sum(t)}}
