name: traffic
description: Vehicle counts and speeds from road sensors, with the counters' history.
timezone: UTC
time: timestamp
identity: [sensor_id, timestamp]

columns:
  sensor_id: {type: string, required: true, aliases: [Junction]}
  timestamp: {type: timestamp, required: true, aliases: [DateTime]}
  vehicles: {type: long, min: 0}
  average_speed: {type: double, min: 0, max: 300, unit: km/h}
  traffic_density: {type: double, min: 0, max: 100}

derive:
  # Junction 3 in a file and S3 in a message are one sensor.
  sensor_id: "if(sensor_id rlike '^[0-9]+$', concat('S', sensor_id), sensor_id)"

history: {bucket: traffic-batch-data, schedule: "0 0 * * *"}
stream: {topic: traffic-stream, bucket: traffic-streaming-data, archive_every: 10s}

views:
  flow:
    by: [sensor_id]
    grains: {1m: 7d, 1h: forever, 1d: forever}
    measures:
      readings: count()
      vehicles: sum(vehicles)
      avg_speed: avg(average_speed)
      max_density: max(traffic_density)

simulator:
  rate: 1
  keys: 5
  load:
    daily: {0: 0.12, 4: 0.04, 6: 0.35, 8: 0.95, 10: 0.5, 13: 0.55, 15: 0.6, 17.5: 1, 20: 0.4}
    weekend: 0.65
    spread: 0.4
    incidents: {every: 3h, lasts: 6m}   # a jam
  message:
    sensor_id: "S{key}"
    timestamp: {time: local}
    vehicles: {per_hour: [120, 1800]}
    average_speed:
      {follow: [94, 52], noise: 3, min: 10, max: 100, decimals: 1, incident: {between: [10, 24], decimals: 1}}
    traffic_density:
      {follow: [4, 70], noise: 3, min: 0, max: 100, decimals: 2, incident: {between: [85, 100], decimals: 2}}
  # For the demo: how far back, and how often each sensor has a row. The last hours are at the stream's pace.
  history: {21d: 15m, 7d: 1m, 6h: 5s}
