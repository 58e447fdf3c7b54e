name: iot
description: Temperature, humidity, energy and battery from connected devices.
paused: true

columns:
  deviceId: {type: string, required: true, aliases: [sensor_id]}
  temperature: {type: double, unit: °C}
  humidity: {type: double, min: 0, max: 100, unit: "%"}
  energy_kwh: {type: double, min: 0, unit: kWh}
  battery_level: {type: double, min: 0, max: 100, unit: "%"}
  status: string         # OK, WARNING or CRITICAL
  timestamp: timestamp   # seconds or milliseconds since 1970; the size tells which

derive:
  temperatureF: temperature * 9 / 5 + 32

stream: {topic: iot-sensors, partitions: 3}

views:
  devices:
    by: [deviceId]
    grains: {1m: 7d, 1h: forever, 1d: forever}
    measures:
      messages: count()
      avg_temperature: avg(temperature)
      avg_humidity: avg(humidity)
      max_humidity: max(humidity)
      total_energy: sum(energy_kwh)
      min_battery: min(battery_level)
      last_battery: last(battery_level)

reports:
  kpi_devices:
    description: Each device's figures. Health is the mean of its battery and status scores, from 0 to 100.
    sql: |
      WITH devices AS (
        SELECT deviceId, count(*) AS messages, avg(temperature) AS avg_temperature, avg(humidity) AS avg_humidity,
               sum(energy_kwh) AS total_energy, avg(battery_level) AS avg_battery,
               avg(CASE status WHEN 'OK' THEN 100 WHEN 'WARNING' THEN 50 WHEN 'CRITICAL' THEN 0 END) AS status_score
        FROM iot_raw GROUP BY deviceId)
      SELECT *, round(coalesce((avg_battery + status_score) / 2, avg_battery, status_score), 1) AS health_score
      FROM devices ORDER BY deviceId
  kpi_global:
    description: The whole fleet. Health is the mean of the devices' scores.
    sql: |
      SELECT count(DISTINCT deviceId) AS sensors, avg(temperature) AS avg_temperature,
             sum(energy_kwh) AS total_energy, avg(battery_level) AS avg_battery,
             (SELECT round(avg(health_score), 1) FROM iot_kpi_devices) AS health_score
      FROM iot_raw

dashboard:
  panels:
    - {type: gauge, title: Temperature now, measure: avg_temperature, range: 5m, max: 50}
    - {type: number, title: Total energy, measure: total_energy}
    - {type: gauge, title: Battery health, report: kpi_global, measure: avg_battery, unit: "%"}
    - {type: gauge, title: Health score, report: kpi_global, measure: health_score}
    - {type: line, title: Temperature per sensor, measure: avg_temperature, by: deviceId, width: full}
    - {type: share, title: Energy share, measure: total_energy}
    - {type: bar, title: Battery per device, measure: last_battery, order: lowest, max: 100}
    - {type: line, title: Humidity, measure: avg_humidity, width: full}
    - {type: table, title: Devices, width: full}

simulator:
  rate: 4
  keys: 8
  load:
    daily: {4: 0.1, 14: 1}
    spread: 0.4
  message:
    deviceId: "device-{key}"
    temperature: {follow: [17, 31], noise: 0.4, decimals: 2}
    humidity: {follow: [70, 35], noise: 2, min: 0, max: 100, decimals: 1}
    energy_kwh: {per_hour: [0.2, 2.5], decimals: 6, absent: 5%}
    battery_level: {drain: [100, 0], over: 6h}
    status: {of: battery_level, bands: {CRITICAL: 10, WARNING: 25}, else: OK, absent: 5%}
    timestamp: {time: epoch_millis, sometimes: {chance: 50%, time: epoch_seconds}}
  history: {7d: 15m, 14h: 1m}
