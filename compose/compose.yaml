# Twolane on separate containers. It has no default passwords: see docs/containers.md for the .env file.

x-spark-properties: &spark-properties
  TWOLANE_SPARK_PROPERTIES: |
    spark.authenticate=true
    spark.authenticate.secret=${SPARK_SECRET:?set SPARK_SECRET}
    spark.executor.memory=1g
    spark.executor.cores=4
    spark.cores.max=8
    spark.driver.host=worker

x-settings: &settings
  TWOLANE_POSTGRES_URL: jdbc:postgresql://postgres:5432/twolane
  TWOLANE_POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
  TWOLANE_KAFKA_SERVERS: kafka:19092
  TWOLANE_S3_ENDPOINT: http://minio:9000
  TWOLANE_S3_ACCESS_KEY: twolane
  TWOLANE_S3_SECRET_KEY: ${MINIO_PASSWORD:?set MINIO_PASSWORD}

x-twolane: &twolane
  image: twolane
  pull_policy: never
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  volumes:
    - ${TWOLANE_FILES:-../data}:/etc/twolane:ro

x-health: &health
  interval: 5s
  timeout: 10s
  retries: 12
  start_period: 60s

services:
  postgres:
    image: postgres:17
    command: [postgres, -c, max_connections=200, -c, max_wal_size=2GB]
    restart: unless-stopped
    shm_size: 256m
    environment:
      POSTGRES_USER: twolane
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      <<: *health
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, twolane]

  kafka:
    image: apache/kafka:4.3.1
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      # A client goes wherever the broker says it is, so containers and the host each need a listener.
      KAFKA_LISTENERS: CONTAINERS://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: CONTAINERS://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CONTAINERS:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: CONTAINERS
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    ports:
      - 127.0.0.1:9092:9092
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      <<: *health
      interval: 15s
      test: [CMD, /opt/kafka/bin/kafka-cluster.sh, cluster-id, --bootstrap-server, "kafka:19092"]

  minio:
    # The maintained fork of MinIO.
    image: pgsty/silo:RELEASE.2026-10-26T00-00-00Z
    command: [server, /data]
    restart: unless-stopped
    environment:
      MINIO_ROOT_USER: twolane
      MINIO_ROOT_PASSWORD: ${MINIO_PASSWORD:?set MINIO_PASSWORD}
    ports:
      - 127.0.0.1:9000:9000
    volumes:
      - minio:/data
    healthcheck:
      <<: *health
      test: [CMD, mc, ready, local]

  spark-master:
    <<: *twolane
    command: [spark-master, --host, spark-master, --port, "7077"]
    environment: *spark-properties
    healthcheck:
      <<: *health
      test: [CMD, bash, -c, ": </dev/tcp/spark-master/7077"]

  spark-worker-1: &spark-worker
    <<: *twolane
    command: [spark-worker, --host, spark-worker-1, --port, "7078", "spark://spark-master:7077"]
    environment:
      <<: *spark-properties
      # Room for one executor of the worker, and one of a spark_submit task.
      SPARK_WORKER_CORES: "8"
    depends_on:
      spark-master: {condition: service_healthy}
    healthcheck:
      <<: *health
      test: [CMD, bash, -c, ": </dev/tcp/$$HOSTNAME/7078"]

  spark-worker-2:
    <<: *spark-worker
    command: [spark-worker, --host, spark-worker-2, --port, "7078", "spark://spark-master:7077"]

  server:
    <<: *twolane
    # The other four services use the image that this one builds.
    build: {context: .., dockerfile: compose/Dockerfile}
    command: [server]
    environment:
      <<: *settings
      TWOLANE_HTTP_HOST: 0.0.0.0
      TWOLANE_HTTP_PORT: "8080"
      TWOLANE_ADMIN_PASSWORD: ${ADMIN_PASSWORD:?set ADMIN_PASSWORD}
    ports:
      - 127.0.0.1:8080:8080
    depends_on:
      postgres: {condition: service_healthy}
      kafka: {condition: service_healthy}
      minio: {condition: service_healthy}
    healthcheck:
      <<: *health
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8080/api/health"]

  worker:
    <<: *twolane
    command: [worker]
    environment:
      <<: [*settings, *spark-properties]
      TWOLANE_WORKER_HEALTH_PORT: "8081"
      TWOLANE_SPARK_MASTER: spark://spark-master:7077
    depends_on:
      server: {condition: service_healthy}
      spark-worker-1: {condition: service_healthy}
      spark-worker-2: {condition: service_healthy}
    healthcheck:
      <<: *health
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8081/"]

volumes:
  postgres:
  kafka:
  minio:
