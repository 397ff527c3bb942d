# Ajuste with one node each of KurrentDB, PostgreSQL and Kafka, for trying it on one machine.
# KurrentDB and Kafka run without TLS or logins, so every port is published on loopback alone. See docs/deploying.md.
name: ajuste

services:
  ajuste:
    build:
      context: .
      dockerfile: infra/Dockerfile
    environment:
      AJUSTE_LOG_URL: esdb://kurrentdb:2113?tls=false
      AJUSTE_PROJECTIONS_URL: postgres://ajuste@postgres:5432/ajuste
      PGPASSWORD: &postgres-password ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD, for example in .env}
      AJUSTE_BROKERS: kafka:29092
    ports: ['127.0.0.1:8080:8080']
    volumes: ['ajuste:/var/lib/ajuste']
    depends_on:
      kurrentdb: { condition: service_healthy }
      postgres: { condition: service_healthy }
      kafka: { condition: service_healthy }
    init: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    stop_grace_period: 1m
    restart: unless-stopped

  kurrentdb:
    image: kurrentplatform/kurrentdb:26.0.3
    platform: linux/amd64
    environment:
      KURRENTDB_CLUSTER_SIZE: 1
      KURRENTDB_INSECURE: 'true'
      KURRENTDB_NODE_PORT: 2113
      KURRENTDB_TELEMETRY_OPTOUT: 'true'
    ports: ['127.0.0.1:2113:2113']
    volumes: ['kurrentdb:/var/lib/kurrentdb']
    healthcheck:
      test: [CMD, curl, --fail, --silent, 'http://127.0.0.1:2113/health/live']
      interval: 5s
      timeout: 5s
      retries: 24
    restart: unless-stopped

  postgres:
    image: postgres:18.6-bookworm
    environment:
      POSTGRES_USER: ajuste
      POSTGRES_PASSWORD: *postgres-password
      POSTGRES_DB: ajuste
    ports: ['127.0.0.1:5432:5432']
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck:
      # Over TCP: the server that first sets up the data listens on a socket file alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=ajuste]
      interval: 5s
      timeout: 5s
      retries: 24
    restart: unless-stopped

  kafka:
    image: apache/kafka:4.1.1
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LISTENERS: INSIDE://:29092,OUTSIDE://:9092,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:29092,OUTSIDE://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_MIN_ISR: 1
    ports: ['127.0.0.1:9092:9092']
    volumes: ['kafka:/var/lib/kafka/data']
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, 'kafka:29092']
      interval: 15s
      timeout: 15s
      retries: 12
    restart: unless-stopped

volumes:
  ajuste:
  kurrentdb:
  postgres:
  kafka:
