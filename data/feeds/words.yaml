name: words
description: Counts the words in lines of plain text.
paused: true

columns:
  line: string

stream: {topic: Hello-Kafka, format: text}

views:
  counts:
    # A dimension that is an array counts each of its elements. A word is letters and digits, in lower case.
    by:
      - word: regexp_extract_all(lower(line), r"[\p{L}\p{M}\p{N}]+(?:['’-][\p{L}\p{M}\p{N}]+)*", 0)
    grains: {1m: 1d, 1d: forever}
    measures:
      count: count()

simulator:
  rate: 2
  text: {choice: {hello: 5, kafka: 4, spark: 3, stream: 3, batch: 2, lake: 2, and: 2, zookeeper: 1}, repeat: [3, 8]}
  history: {1m: 500ms}   # a line has no time, so these all count at the moment of their load
