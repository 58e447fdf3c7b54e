name: paris
columns:
  timestamp: {type: timestamp, from: Date et heure de comptage}
  debit_horaire: long
history: {}
views:
  counts: {grains: {1d: forever}, measures: {rows: count(), filled: count(debit_horaire), total: sum(debit_horaire)}}
