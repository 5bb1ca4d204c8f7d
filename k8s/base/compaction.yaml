apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: varve-compaction
spec:
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "2"
    taskmanager.memory.managed.fraction: "0.05"
  jobManager:
    resource: {cpu: 0.5, memory: 1536m}
  taskManager:
    resource: {cpu: 2, memory: 4096m}
  job:
    jarURI: local:///opt/varve/jobs/varve-snapshot.jar
    entryClass: dev.varve.snapshotjob.SnapshotMain
    args: [--graph=/data/graph, --retain=2d]
    parallelism: 2
    upgradeMode: stateless
    state: suspended
---
# The operator has no scheduler, but reruns a job whose spec changes. This CronJob changes the spec every night.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: varve-compaction
spec:
  schedule: "17 3 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      template:
        spec:
          serviceAccountName: varve-schedule
          restartPolicy: OnFailure
          securityContext: {runAsNonRoot: true, runAsUser: 9999}
          containers:
            - name: patch
              image: rancher/kubectl:v1.32.4
              env:
                - name: RUN
                  valueFrom: {fieldRef: {fieldPath: metadata.name}}
              args:
                - patch
                - flinkdeployment/varve-compaction
                - --type=merge
                - '--patch={"spec": {"job": {"state": "running"}, "flinkConfiguration": {"varve.run": "$(RUN)"}}}'
              resources:
                limits: {cpu: 200m, memory: 128Mi}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: varve-schedule
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: varve-schedule
rules:
  - apiGroups: [flink.apache.org]
    resources: [flinkdeployments]
    resourceNames: [varve-compaction]
    verbs: [get, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: varve-schedule
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: varve-schedule}
subjects:
  - {kind: ServiceAccount, name: varve-schedule}
