name: bikeshare
description: Free bikes and docks at each station, polled from a bike share system's GBFS feed.
paused: true

records: data.stations
time: last_reported
identity: [station_id, last_reported]

columns:
  station_id: {type: string, required: true}
  last_reported: {type: timestamp, required: true}
  bikes: {type: long, min: 0, from: num_bikes_available, aliases: [num_vehicles_available]}
  docks: {type: long, min: 0, from: num_docks_available}

# The connection holds the address of a station_status.json. Nothing is asked until you write one.
stream:
  poll: {connection: bikeshare, every: 30s}

views:
  stations:
    by: [station_id]
    grains: {1m: 7d, 1h: forever, 1d: forever}
    measures:
      reports: count()
      avg_bikes: avg(bikes)
      last_bikes: last(bikes)
      last_docks: last(docks)
      empty: count() where bikes = 0

dashboard:
  range: 6h
  panels:
    - {type: number, title: Reports, measure: reports, width: third}
    - {type: number, title: Bikes at a station, measure: avg_bikes, width: third}
    - {type: number, title: Reports of no bike, measure: empty, width: third}
    - {type: line, title: Bikes at a station, measure: avg_bikes}
    - {type: bar, title: Fewest bikes at the last report, measure: last_bikes, order: lowest}
    - {type: table, title: Stations, measures: [last_bikes, last_docks, reports], width: full}

# Invented stations, to see the dashboard without a connection.
simulator:
  rate: 0.4
  keys: 12
  load:
    daily: {4: 0, 8: 1, 12: 0.4, 18: 0.9, 22: 0.2}
    spread: 0.7
  message:
    station_id: "station-{key}"
    last_reported: {time: epoch_seconds}
    num_bikes_available: {follow: [17, -2], noise: 1, min: 0, max: 20}
    num_docks_available: {follow: [3, 22], noise: 1, min: 0, max: 20}
  history: {6h: 30s}
