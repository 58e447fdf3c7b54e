name: england
columns:
  timestamp: {type: timestamp, from: [Local Date, Local Time]}
  flow: {type: long, from: Total Carriageway Flow}
history: {}
views:
  counts: {grains: {1d: forever}, measures: {rows: count(), total: sum(flow)}}
