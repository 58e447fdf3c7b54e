name: minnesota
identity: [sensor, date_time]
columns:
  sensor: {type: string, value: I-94}
  date_time: timestamp
  volume: {type: long, aliases: [traffic_volume]}
history: {}
views:
  counts: {grains: {1d: forever}, measures: {rows: count(), total: sum(volume)}}
