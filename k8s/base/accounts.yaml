# A JobManager starts its own TaskManagers, and uses ConfigMaps for leader election.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: varve-flink
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: varve-flink
rules:
  - apiGroups: [""]
    resources: [pods, configmaps]
    verbs: [get, list, watch, create, update, patch, delete, deletecollection]
  - apiGroups: [apps]
    resources: [deployments, deployments/finalizers]
    verbs: [get, list, watch, update, patch, delete]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: varve-flink
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: varve-flink}
subjects:
  - {kind: ServiceAccount, name: varve-flink}
