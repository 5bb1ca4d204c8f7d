apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - storage.yaml
  - accounts.yaml
  - kafka.yaml
  - ingest.yaml
  - compaction.yaml
  - query.yaml
  - server.yaml
patches:
  # Settings shared by all three jobs.
  - target: {kind: FlinkDeployment}
    patch: |
      - {op: add, path: /spec/image, value: "varve:0.2.0"}
      - {op: add, path: /spec/flinkVersion, value: v1_20}
      - {op: add, path: /spec/serviceAccount, value: varve-flink}
      - {op: add, path: /spec/flinkConfiguration/env.java.opts.taskmanager, value: --add-modules=jdk.incubator.vector}
      - op: add
        path: /spec/flinkConfiguration/metrics.reporter.prometheus.factory.class
        value: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
      - {op: add, path: /spec/flinkConfiguration/metrics.reporter.prometheus.port, value: "9249"}
      - op: add
        path: /spec/podTemplate
        value:
          metadata:
            annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9249"}
          spec:
            securityContext: {runAsNonRoot: true, runAsUser: 9999, fsGroup: 9999, fsGroupChangePolicy: OnRootMismatch}
            containers:
              - name: flink-main-container
                ports: [{name: metrics, containerPort: 9249}]
                volumeMounts: [{name: data, mountPath: /data}]
            volumes:
              - {name: data, persistentVolumeClaim: {claimName: varve-data}}
