# Kafka, Flink with the job, the live page, Prometheus and Grafana on one host. Nothing here asks for a password, so
# every port is published on 127.0.0.1 only.
#   docker compose -f deploy/compose.yaml up --build --detach
name: shortrace

x-shortrace: &shortrace
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  depends_on:
    kafka:
      condition: service_healthy
  volumes:
    - state:/var/lib/shortrace
    - ./compose/job.properties:/etc/shortrace/job.properties:ro
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      jobmanager.memory.process.size: 1g
      taskmanager.memory.process.size: 2g
      taskmanager.memory.managed.size: 256m
      taskmanager.memory.network.max: 64m
      heartbeat.interval: 1s
      web.submit.enable: false
      execution.checkpointing.dir: file:/var/lib/shortrace/checkpoints
      execution.checkpointing.savepoint-dir: file:/var/lib/shortrace/savepoints
      metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
      metrics.reporter.prometheus.port: 9249

services:
  kafka:
    image: apache/kafka:4.2.0
    restart: unless-stopped
    ports:
      - "127.0.0.1:9092:9092"
    volumes:
      - kafka:/var/lib/kafka/data
    environment:
      CLUSTER_ID: c2hvcnRyYWNlLWthZmthMQ
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LOG_RETENTION_BYTES: "2147483648"
      KAFKA_LOG_SEGMENT_BYTES: "268435456"
      KAFKA_LISTENERS: HOST://:9092,INSIDE://:19092,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INSIDE://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:19092"]
      interval: 30s
      timeout: 30s
      start_period: 2m

  jobmanager:
    <<: *shortrace
    command: [start-job, /var/lib/shortrace, --config, /etc/shortrace/job.properties, --parallelism, "${PARALLELISM:-1}"]
    ports:
      - "127.0.0.1:8081:8081"

  taskmanager:
    <<: *shortrace
    command: [taskmanager]
    deploy:
      replicas: ${PARALLELISM:-1}

  page:
    <<: *shortrace
    entrypoint: [shortrace]
    command: [serve, --page-only, --host, 0.0.0.0, --config, /etc/shortrace/job.properties]
    ports:
      - "127.0.0.1:8080:8080"

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports:
      - "127.0.0.1:9090:9090"
    volumes:
      - prometheus:/prometheus
      - ./compose/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./monitoring/rules.yml:/etc/prometheus/rules.yml:ro

  grafana:
    image: grafana/grafana:12.1.1
    restart: unless-stopped
    ports:
      - "127.0.0.1:3000:3000"
    volumes:
      - ./compose/grafana-datasource.yml:/etc/grafana/provisioning/datasources/shortrace.yml:ro
      - ./compose/grafana-dashboards.yml:/etc/grafana/provisioning/dashboards/shortrace.yml:ro
      - ./monitoring/dashboard.json:/etc/grafana/dashboards/shortrace.json:ro
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/shortrace.json

volumes:
  kafka:
  state:
  prometheus:
