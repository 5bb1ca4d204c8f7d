# One question. Set job.state to running to have it answered.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: varve-query
spec:
  flinkConfiguration:
    # Each task holds values for all the vertices that its arcs reach, so few large tasks need less than many small ones.
    taskmanager.numberOfTaskSlots: "1"
    taskmanager.memory.managed.fraction: "0.15"
  jobManager:
    resource: {cpu: 0.5, memory: 1536m}
  taskManager:
    resource: {cpu: 1, memory: 4096m}
  job:
    jarURI: local:///opt/varve/jobs/varve-query.jar
    entryClass: dev.varve.queryjob.QueryMain
    args: [pagerank, --graph=/data/graph, --every=1d, --top=100, --output=/data/results/pagerank.csv]
    parallelism: 2
    upgradeMode: stateless
    state: suspended
