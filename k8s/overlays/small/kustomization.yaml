# For trying Varve on one node, whose pods can share an ordinary volume.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: varve
resources:
  - ../../base
patches:
  - target: {kind: PersistentVolumeClaim}
    patch: |
      - {op: replace, path: /spec/accessModes, value: [ReadWriteOnce]}
  - target: {kind: FlinkDeployment}
    patch: |
      - {op: replace, path: /spec/jobManager/resource, value: {cpu: 0.25, memory: 1024m}}
      - {op: replace, path: /spec/taskManager/resource, value: {cpu: 0.5, memory: 2048m}}
      - {op: replace, path: /spec/job/parallelism, value: 1}
  - target: {kind: Deployment}
    patch: |
      - op: replace
        path: /spec/template/spec/containers/0/resources
        value: {requests: {cpu: 250m, memory: 2Gi}, limits: {cpu: "2", memory: 2Gi}}
