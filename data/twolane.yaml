# Settings, read when Twolane starts. Every line is optional, and the values shown are the defaults
# or examples. An environment variable overrides a line: http.port is TWOLANE_HTTP_PORT.

# http:
#   host: 127.0.0.1          # 0.0.0.0 lets other machines in; put a TLS proxy in front first
#   port: 8080
#   trusted_proxies: [10.0.0.0/8]

# https:                     # a second port, which opens once there is a certificate
#   host: 0.0.0.0
#   port: 8443
#   certificate: tls/server.pem
#   key: tls/server.key

# tls:
#   ca_file: tls/ca.pem      # a private authority to trust

# server:
#   memory: 384m

# worker:
#   memory: 1536m
#   slots: 16                # tasks at once; half of them may be Spark's

# sql:                       # limits of a query over the lake
#   max_rows: 10000
#   timeout_seconds: 60

# saving:                    # of feeds, by admins in the console; a change needs no restart
#   enabled: true
#   allow: [https://data.example.org, "mailto:*@example.org"]     # by default none, only your connections

# map:                       # a base map for the map panels; browsers then ask this server for tiles
#   tiles: "https://tiles.example.org/{z}/{x}/{y}.png"
#   attribution: The makers of the base map

# 'twolane up' runs its own PostgreSQL, Kafka and S3 server, except where one is named here.
# Before you write a secret in this file, make it private: chmod 600 twolane.yaml

# smtp:                      # for notices and reports by e-mail
#   host: mail.example.org
#   security: starttls       # or tls, or none
#   user: twolane
#   password: ...
#   from: Twolane <twolane@example.org>

# postgres:
#   url: jdbc:postgresql://db.example.org:5432/twolane
#   user: twolane
#   password: ...
#   reader_password: ...     # creates the read-only role <database>_reader
#   properties: {sslmode: verify-full}

# kafka:
#   servers: kafka-1.example.org:9093,kafka-2.example.org:9093
#   replication: 3
#   properties: {security.protocol: SSL}

# s3:
#   endpoint: https://minio.example.org:9000
#   region: us-east-1
#   access_key: ...
#   secret_key: ...

# lake:
#   root: s3a://city-data/twolane      # one bucket for everything; or hdfs://...

# spark:
#   master: local[*]
#   properties: {spark.executor.memory: 2g}
