name: traffic
description: Vehicle counts and speeds from road sensors, with the counters' history.
timezone: UTC
time: timestamp
identity: [sensor_id, timestamp]
every: 1h   # each sensor should report at least this often; set it to your counters' interval
sites: {key: sensor_id, file: sites/traffic.csv, geojson: sites/traffic.geojson}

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
      counts: count(vehicles)
      avg_speed: avg(average_speed)
      max_density: max(traffic_density)
      p85: percentile(average_speed, 0.85)
      speed: weighted_avg(average_speed, vehicles)   # of the vehicles, where avg_speed is that of the readings
      speed_readings: count(average_speed)

reports:
  # A summary is computed once for each month, so a nightly run reads only the months that have changed.
  usual_week:
    description: Each sensor's mean volume and speed by weekday (1 is Monday) and hour.
    summary:
      sql: |
        SELECT sensor_id, weekday(window_start) + 1 AS weekday, hour(window_start) AS hour, count(*) AS hours,
               sum(vehicles) AS vehicles, count(vehicles) AS counted, sum(avg_speed) AS speed, count(avg_speed) AS timed
        FROM traffic_flow_1h WHERE window_end <= now()
        GROUP BY 1, 2, 3
      sums: [hours, vehicles, counted, speed, timed]
    sql: |
      SELECT sensor_id, weekday, hour, sum(hours) AS hours,
             round(try_divide(sum(vehicles), sum(counted)), 2) AS avg_vehicles,
             round(try_divide(sum(speed), sum(timed)), 2) AS avg_speed
      FROM summary GROUP BY 1, 2, 3 ORDER BY 1, 2, 3
  free_flow:
    description: Each sensor's free-flow speed, the 85th percentile of its readings.
    sql: |
      SELECT sensor_id, round(p85, 2) AS free_flow_speed, speed_readings AS readings
      FROM traffic_flow_all WHERE speed_readings > 0 ORDER BY sensor_id
  annual_volumes:
    description: AADT by two methods, or what each lacks. ADT, K30 and the peak hour need every hour of the year.
    summary: |
      WITH counted AS (
        SELECT sensor_id, trunc(window_start, 'month') AS month, window_start, vehicles, counts, completeness
        FROM traffic_flow_1h WHERE counts > 0),
      -- The number of counts that the sensor's hours most often have in that month.
      usual AS (
        SELECT sensor_id, month, max_by(counts, hours + counts / 1e9) AS usual_counts
        FROM (SELECT sensor_id, month, counts, count(*) AS hours FROM counted GROUP BY ALL) GROUP BY ALL),
      -- Only a whole hour has a volume.
      hours AS (
        SELECT sensor_id, month, window_start, date(window_start) AS day,
               if(completeness = 1 AND counts >= usual_counts, vehicles, NULL) AS volume
        FROM counted JOIN usual USING (sensor_id, month)),
      days AS (
        SELECT sensor_id, month, day, count(*) AS hours, count(volume) AS whole_hours, collect_list(volume) AS volumes,
               if(3600 * count(volume) = unix_timestamp(day + 1) - unix_timestamp(day), sum(volume), NULL) AS volume,
               min(struct(-volume AS rank, window_start AS hour)) FILTER (WHERE volume IS NOT NULL) AS peak
        FROM hours GROUP BY sensor_id, month, day),
      -- AASHTO takes each weekday's mean over its whole days.
      weekdays AS (
        SELECT sensor_id, month, weekday(day) AS weekday, sum(hours) AS hours, sum(whole_hours) AS whole_hours,
               count(volume) AS whole_days, sum(volume) AS vehicles, avg(volume) AS day_mean, min(peak) AS peak,
               flatten(collect_list(volumes)) AS volumes
        FROM days GROUP BY 1, 2, 3),
      -- FHWA takes the mean of each hour of each weekday, and adds those up to a day.
      day_profiles AS (
        SELECT sensor_id, month, weekday, sum(mean) AS hour_means, bit_or(shiftleft(1, hour)) AS hours_seen
        FROM (SELECT sensor_id, month, weekday(day) AS weekday, hour(window_start) AS hour, avg(volume) AS mean
              FROM hours WHERE volume IS NOT NULL GROUP BY ALL) GROUP BY ALL)
      SELECT sensor_id, month, sum(hours) AS hours, sum(whole_hours) AS whole_hours, sum(whole_days) AS whole_days,
             sum(vehicles) AS vehicles, min(peak) AS peak, sum(day_mean) AS day_means,
             sum(hour_means * (1 + (day(last_day(month)) - 1 - pmod(weekday - weekday(month), 7)) DIV 7)) AS estimate,
             collect_list(if(whole_days > 0, 7 * (month(month) - 1) + weekday, NULL)) AS for_aashto,
             collect_list(if(bit_count(hours_seen) = 24, 7 * (month(month) - 1) + weekday, NULL)) AS for_fhwa,
             slice(sort_array(flatten(collect_list(volumes)), false), 1, 30) AS busiest
      FROM weekdays LEFT JOIN day_profiles USING (sensor_id, month, weekday) GROUP BY sensor_id, month
    sql: |
      -- Both methods need all 84 weekdays of months. They are numbered from January's Monday.
      WITH years AS (
        SELECT sensor_id, year(month) AS year, dayofyear(make_date(year(month), 12, 31)) AS days,
               sum(hours) AS hours, sum(whole_hours) AS whole_hours, sum(whole_days) AS whole_days,
               sum(vehicles) AS vehicles, sum(day_means) / 84 AS aashto, sum(estimate) AS estimate,
               array_except(sequence(0, 83), flatten(collect_list(for_aashto))) AS no_day,
               array_except(sequence(0, 83), flatten(collect_list(for_fhwa))) AS no_hour,
               min(peak).hour AS peak_hour, -min(peak).rank AS peak,
               try_element_at(sort_array(flatten(collect_list(busiest)), false), 30) AS hour_30
        FROM summary GROUP BY 1, 2, 3),
      named AS (
        SELECT *, whole_days = days AS complete,
               transform(array(get(no_day, 0), get(no_hour, 0)), n -> date_format(date'2024-01-01' + n % 7, 'EEEE')
                         || ' in ' || date_format(add_months(date'2024-01-01', int(n DIV 7)), 'MMMM')) AS firsts
        FROM years)
      SELECT sensor_id, year, hours, complete,
             if(complete, round(vehicles / days, 2), NULL) AS adt,
             if(size(no_day) = 0, round(aashto, 2), NULL) AS aadt,
             if(complete, hour_30, NULL) AS hour_30_vehicles,
             if(complete, round(try_divide(hour_30, aashto), 4), NULL) AS k30,
             if(complete, peak_hour, NULL) AS peak_hour,
             if(complete, peak, NULL) AS peak_hour_vehicles,
             if(size(no_hour) = 0, round(estimate / days, 2), NULL) AS aadt_fhwa,
             whole_hours, whole_days,
             nullif(concat_ws(' ',
               'aadt lacks a whole day for ' || size(no_day) || ' of 84 weekdays of months, first ' || firsts[0] || '.',
               'aadt_fhwa lacks an hour of the day for ' || size(no_hour) || ' of 84, first ' || firsts[1] || '.'
             ), '') AS missing
      FROM named ORDER BY sensor_id, year
  stuck_sensors:
    description: Sensors whose figures did not change for 12 hours or more, the latest first.
    summary: |
      WITH hours AS (
        SELECT sensor_id, window_start, window_end, round(vehicles / readings, 6) AS vehicles,
               round(avg_speed, 6) AS speed, max_density AS density
        FROM traffic_flow_1h),
      -- Consecutive hours with the same figures get the same run.
      runs AS (
        SELECT *, unix_seconds(window_start) DIV 3600
                  - row_number() OVER (PARTITION BY sensor_id, vehicles, speed, density ORDER BY window_start) AS run
        FROM hours)
      SELECT sensor_id, min(window_start) AS since, max(window_end) AS until, count(*) AS hours, vehicles, speed, density
      FROM runs GROUP BY sensor_id, vehicles, speed, density, run
      -- A short run at either end of a month may go on in the month beside it.
      HAVING count(*) >= 12 OR since = date_trunc('month', since) OR until = date_trunc('month', until)
    sql: |
      WITH runs AS (
        SELECT *, unix_seconds(until) DIV 3600
                  - sum(hours) OVER (PARTITION BY sensor_id, vehicles, speed, density ORDER BY since) AS run
        FROM summary)
      SELECT sensor_id, min(since) AS since, max(until) AS until, sum(hours) AS hours, vehicles, speed, density
      FROM runs GROUP BY sensor_id, vehicles, speed, density, run HAVING sum(runs.hours) >= 12
      ORDER BY until DESC, sensor_id

alerts:
  congestion:
    description: Below half of the sensor's free-flow speed, or below 20 km/h until it has one.
    key: [sensor_id]
    lookup: {report: free_flow, columns: {free_flow_speed: double}}
    when: average_speed < coalesce(free_flow_speed / 2, 20)
    for: 3m     # one slow lorry is no jam
    # notify: {email: desk@example.org, slack: {secret: traffic_channel}}
  silent_sensor:
    description: A sensor that was sending has sent nothing for 5 minutes.
    key: [sensor_id]
    silence: 5m
  unusual_volume:
    description: An hour with less than half or more than twice the vehicles that are usual then.
    unusual: {view: flow, measure: vehicles, grain: 1h, below: 50%, above: 200%, min_usual: 50}

dashboard:
  panels:
    - {type: number, title: Vehicles, measure: vehicles}
    - {type: number, title: Speed now, measure: avg_speed, range: 2m}
    - {type: number, title: Congested sensors, alert: congestion}
    - {type: number, title: Silent sensors, alert: silent_sensor}
    - {type: line, title: Vehicles over time, measure: vehicles, width: full}
    - {type: line, title: Vehicles against usual, measure: vehicles, range: 24h, grain: 1h, usual: 3}
    - {type: heatmap, title: The week's vehicles, measure: vehicles}
    - {type: line, title: Speed by sensor, measure: avg_speed, by: sensor_id, top: 5, order: lowest}
    - {type: bar, title: "Congestion: peak density", measure: max_density, max: 100}
    - {type: map, title: Speed by site, measure: avg_speed, order: lowest, min: 20, max: 90}
    - {type: map, title: Where incidents are open}
    - {type: table, title: Sensors, measures: [vehicles, avg_speed, p85, max_density], width: full}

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
