apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: nodes
  labels: {strimzi.io/cluster: varve}
spec:
  replicas: 1
  roles: [controller, broker]
  storage: {type: persistent-claim, size: 20Gi, deleteClaim: false}
  resources:
    requests: {cpu: 500m, memory: 2Gi}
    limits: {memory: 2Gi}
---
apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata:
  name: varve
spec:
  kafka:
    listeners:
      - name: plain
        port: 9092
        type: internal
        tls: false
        # The listener has no authentication, so only this namespace's pods may reach it.
        networkPolicyPeers: [{podSelector: {}}]
    config:
      auto.create.topics.enable: false
      default.replication.factor: 1
      min.insync.replicas: 1
      offsets.topic.replication.factor: 1
      transaction.state.log.replication.factor: 1
      transaction.state.log.min.isr: 1
  entityOperator:
    topicOperator: {}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: activities
  labels: {strimzi.io/cluster: varve}
spec:
  partitions: 4
  replicas: 1
  # One week. Retention must be longer than any outage of ingestion and the time between backups.
  config: {retention.ms: 604800000}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: activities.dead-letters
  labels: {strimzi.io/cluster: varve}
spec:
  partitions: 1
  replicas: 1
  config: {retention.ms: 2592000000, max.message.bytes: 16777216}
