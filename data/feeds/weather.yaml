name: weather
description: Temperature and humidity from weather stations.
paused: true

columns:
  station: {type: string, required: true}
  temp: {type: double, required: true, unit: °C}
  hum: {type: double, min: 0, max: 100, unit: "%"}
  timestamp: timestamp   # a message without it gets the time of its Kafka record

stream: {topic: weather-topic}

views:
  aggregated:
    by: [station]
    grains: {30s: forever, 1h: forever}
    measures:
      avg_temp: avg(temp)
      max_temp: max(temp)
      min_temp: min(temp)
      avg_hum: avg(hum)

alerts:
  anomalies:
    description: Above 40 °C or below -20 °C.
    key: [station]
    when: temp > 40 OR temp < -20
    fields:
      alert_type: "'TEMPERATURE_ANOMALY'"
    notify: {topic: weather-anomalies, cooldown: 1m}

simulator:
  rate: 2
  keys: [NYC, London, Tokyo, Lyon_Saint-Exupéry]
  load:
    daily: {5: 0, 15: 1}
    spread: 0.5
  message:
    station: "{key}"
    temp:
      follow: [8, 29]
      noise: 0.6
      decimals: 2
      sometimes:
        - {chance: 1%, between: [40.5, 48], decimals: 2}
        - {chance: 0.5%, between: [-30, -20.5], decimals: 2}
    hum: {follow: [85, 30], noise: 3, min: 0, max: 100}
    timestamp: {time: iso, absent: 50%}
  history: {7d: 15m, 6h: 30s}
