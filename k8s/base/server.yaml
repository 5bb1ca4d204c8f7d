# Needs the Secret: kubectl -n varve create secret generic varve-token --from-literal=token="$(openssl rand -hex 16)"
apiVersion: apps/v1
kind: Deployment
metadata:
  name: varve-server
spec:
  replicas: 1
  selector:
    matchLabels: {app: varve-server}
  template:
    metadata:
      labels: {app: varve-server}
      # Prometheus must send the server's token.
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080"}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 9999
        fsGroup: 9999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: server
          image: varve:0.2.0
          command: [/opt/varve/bin/varve]
          args:
            - serve
            - --graph=/data/graph
            - --host=0.0.0.0
            - --port=8080
            - --token-file=/secrets/token
            - --bootstrap-servers=varve-kafka-bootstrap:9092
          ports: [{name: http, containerPort: 8080}]
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 10
            failureThreshold: 6
          resources:
            requests: {cpu: "1", memory: 4Gi}
            limits: {cpu: "2", memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: token, mountPath: /secrets, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: data, persistentVolumeClaim: {claimName: varve-data}}
        - {name: token, secret: {secretName: varve-token}}
        - {name: tmp, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: varve-server
spec:
  selector: {app: varve-server}
  ports: [{name: http, port: 8080, targetPort: http}]
