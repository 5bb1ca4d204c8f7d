# One PageRank job, suspended. Set job.state to running to start it.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: varve-query
spec:
  flinkConfiguration:
    # A task holds values for every vertex that its arcs reach, so a few large tasks use less memory than many small.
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
