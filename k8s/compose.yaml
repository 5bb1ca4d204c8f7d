# Kafka, ingestion and the server on one machine. After mvn package:
#   VARVE_TOKEN=$(openssl rand -hex 16) docker compose -f k8s/compose.yaml up --build
name: varve

services:
  kafka:
    image: apache/kafka:3.9.1
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INNER://:19092,OUTER://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INNER://kafka:19092,OUTER://localhost:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INNER:PLAINTEXT,OUTER:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INNER
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_LOG_DIRS: /var/lib/kafka/data

  topic:
    image: apache/kafka:3.9.1
    depends_on: [kafka]
    restart: on-failure
    entrypoint: [/opt/kafka/bin/kafka-topics.sh]
    command: [--bootstrap-server, "kafka:19092", --create, --if-not-exists, --topic, activities, --partitions, "4"]

  ingest:
    image: varve:0.2.0
    build: {context: .., dockerfile: k8s/Dockerfile}
    depends_on:
      topic: {condition: service_completed_successfully}
    restart: unless-stopped
    stop_grace_period: 30s
    mem_limit: 3g
    volumes: ["data:/data"]
    entrypoint: [varve]
    command: [ingest, --graph, /data/graph, --bootstrap-servers, "kafka:19092", --topic, activities, --snapshot-every, 1m]

  # The server exits and is restarted until ingestion has created the graph.
  server:
    image: varve:0.2.0
    pull_policy: never
    depends_on: [ingest]
    restart: unless-stopped
    mem_limit: 4g
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["data:/data"]
    environment:
      VARVE_TOKEN: ${VARVE_TOKEN:?set it to 16 or more characters}
    entrypoint: [varve]
    command: [serve, --graph, /data/graph, --host, 0.0.0.0, --port, "8080", --bootstrap-servers, "kafka:19092"]

volumes:
  data: {}
  kafka: {}
