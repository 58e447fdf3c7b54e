image: registry.example.org/twolane:0.1.0
secretName: twolane
settings:
  postgres:
    url: jdbc:postgresql://db.example.org:5432/twolane
  kafka:
    servers: kafka.example.org:9092
  s3:
    endpoint: https://s3.example.org
  lake:
    root: s3a://city-data/twolane
home:
  feeds: {configMap: {name: twolane-feeds}}
  dags: {configMap: {name: twolane-dags}}
  sites: {configMap: {name: twolane-sites}}
