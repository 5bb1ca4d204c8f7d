# Three brokers, a standby JobManager, two servers, and room for about 200 million activities.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: varve
resources:
  - ../../base
patches:
  - target: {kind: PersistentVolumeClaim}
    patch: |
      - {op: replace, path: /spec/resources/requests/storage, value: 200Gi}
  - target: {kind: KafkaNodePool}
    patch: |
      - {op: replace, path: /spec/replicas, value: 3}
      - {op: replace, path: /spec/storage/size, value: 200Gi}
      - {op: replace, path: /spec/resources, value: {requests: {cpu: "2", memory: 8Gi}, limits: {memory: 8Gi}}}
  - target: {kind: Kafka}
    patch: |
      - {op: replace, path: /spec/kafka/config/default.replication.factor, value: 3}
      - {op: replace, path: /spec/kafka/config/min.insync.replicas, value: 2}
      - {op: replace, path: /spec/kafka/config/offsets.topic.replication.factor, value: 3}
      - {op: replace, path: /spec/kafka/config/transaction.state.log.replication.factor, value: 3}
      - {op: replace, path: /spec/kafka/config/transaction.state.log.min.isr, value: 2}
  - target: {kind: KafkaTopic}
    patch: |
      - {op: replace, path: /spec/replicas, value: 3}
  - target: {kind: KafkaTopic, name: activities}
    patch: |
      - {op: replace, path: /spec/partitions, value: 12}
  - target: {kind: FlinkDeployment, name: varve-ingest}
    patch: |
      - {op: replace, path: /spec/jobManager, value: {replicas: 2, resource: {cpu: 1, memory: 2048m}}}
      - {op: replace, path: /spec/taskManager/resource, value: {cpu: 2, memory: 8192m}}
      - {op: replace, path: /spec/job/parallelism, value: 6}
  - target: {kind: FlinkDeployment, name: varve-compaction}
    patch: |
      - {op: replace, path: /spec/taskManager/resource/memory, value: 8192m}
  - target: {kind: FlinkDeployment, name: varve-query}
    patch: |
      - {op: replace, path: /spec/taskManager/resource, value: {cpu: 2, memory: 8192m}}
      - {op: replace, path: /spec/job/parallelism, value: 4}
  - target: {kind: Deployment}
    patch: |
      - {op: replace, path: /spec/replicas, value: 2}
      - op: replace
        path: /spec/template/spec/containers/0/resources
        value: {requests: {cpu: "4", memory: 64Gi}, limits: {cpu: "8", memory: 64Gi}}
