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
