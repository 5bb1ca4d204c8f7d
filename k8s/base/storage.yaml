# The store, checkpoints, savepoints and results. Its file system needs locks that all pods share.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: varve-data
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 20Gi}
