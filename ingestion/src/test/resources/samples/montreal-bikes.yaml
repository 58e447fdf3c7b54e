name: montreal_bikes
columns: {date: timestamp, sensor: string, bikes: long}
history:
  unpivot: {name: sensor, value: bikes}
views:
  counts: {by: [sensor], grains: {1d: forever}, measures: {rows: count(), total: sum(bikes)}}
