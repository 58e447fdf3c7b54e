name: aarhus
identity: [sensor, timestamp]
columns:
  sensor: {type: string, from_file_name: '(\d+)\.csv'}
  timestamp: timestamp
  vehicle_count: long
history: {}
views:
  counts: {by: [sensor], grains: {1d: forever}, measures: {rows: count(), total: sum(vehicle_count)}}
