# The job under the Flink Kubernetes Operator, 1.13 or later. Set the image and the volume's storage class, and make
# the secret, whose job.properties needs at least bootstrap-servers:
#   kubectl create secret generic shortrace --from-file=job.properties
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: shortrace-state
spec:
  # Every pod reads and writes it. With an object store, drop the claim and change the three file: paths below.
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 20Gi
---
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: shortrace
spec:
  image: shortrace:0.2.0
  flinkVersion: v2_2
  serviceAccount: flink
  job:
    jarURI: local:///opt/flink/usrlib/shortrace-job.jar
    entryClass: dev.shortrace.job.JobMain
    args: [--config, /etc/shortrace/job.properties]
    parallelism: 2
    upgradeMode: savepoint
  jobManager:
    resource:
      cpu: 0.5
      memory: 1024m
  taskManager:
    resource:
      cpu: 2
      memory: 2048m
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "1"
    taskmanager.memory.managed.size: 256m
    taskmanager.memory.network.max: 64m
    heartbeat.interval: 1s
    web.submit.enable: "false"
    # The job would set the interval itself, but the operator looks for it here.
    execution.checkpointing.interval: 1s
    execution.checkpointing.dir: file:///var/lib/shortrace/checkpoints
    execution.checkpointing.savepoint-dir: file:///var/lib/shortrace/savepoints
    high-availability.type: kubernetes
    high-availability.storageDir: file:///var/lib/shortrace/ha
    metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prometheus.port: "9249"
  podTemplate:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9249"
    spec:
      securityContext:
        runAsNonRoot: true
        # The image's user flink.
        runAsUser: 9999
        fsGroup: 9999
      containers:
        - name: flink-main-container
          ports:
            - name: metrics
              containerPort: 9249
          volumeMounts:
            - name: state
              mountPath: /var/lib/shortrace
            - name: config
              mountPath: /etc/shortrace
              readOnly: true
      volumes:
        - name: state
          persistentVolumeClaim:
            claimName: shortrace-state
        - name: config
          secret:
            secretName: shortrace
