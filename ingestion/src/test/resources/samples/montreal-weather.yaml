name: montreal_weather
columns:
  timestamp: {type: timestamp, from: Date/Time}
  temp: {type: double, unit: C}
history: {}
views:
  counts: {grains: {1d: forever}, measures: {rows: count(), mean: avg(temp), cold: count() where temp < -20}}
