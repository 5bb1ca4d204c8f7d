apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: varve-ingest
spec:
  flinkConfiguration:
    # The job fails at startup until Strimzi has created the topic.
    kubernetes.operator.job.restart.failed: "true"
    high-availability.type: kubernetes
    high-availability.storageDir: file:///data/flink/recovery
    execution.checkpointing.dir: file:///data/flink/checkpoints
    execution.checkpointing.savepoint-dir: file:///data/flink/savepoints
    execution.checkpointing.interval: 5s
    execution.checkpointing.incremental: "true"
    state.backend.type: rocksdb
    taskmanager.numberOfTaskSlots: "2"
  jobManager:
    replicas: 1
    resource: {cpu: 0.5, memory: 1536m}
  taskManager:
    resource: {cpu: 2, memory: 4096m}
  job:
    jarURI: local:///opt/varve/jobs/varve-ingest.jar
    entryClass: dev.varve.ingestjob.IngestMain
    args:
      - --graph=/data/graph
      - --bootstrap-servers=varve-kafka-bootstrap:9092
      - --topic=activities
      - --snapshot-every=1h
      # The varve-compaction job compacts instead.
      - --no-compaction
    parallelism: 2
    # The operator's default, stateless, would rebuild any keyed state from the store at each upgrade.
    upgradeMode: savepoint
