# docs/containers.md explains these.

# The image that compose/Dockerfile builds, in your own registry. Give each build a tag of its own.
image: ""
imagePullSecrets: []

# The content of twolane.yaml. It goes into a ConfigMap, so leave passwords and keys out of it.
settings: {}

# An existing Secret whose keys are variables, such as TWOLANE_POSTGRES_PASSWORD.
secretName: ""

# Folders of the home, each from any kind of volume, as in feeds: {configMap: {name: feeds}}.
home: {}

# A volume that the workers have at /backups, for a backup task, as in {persistentVolumeClaim: {claimName: backups}}.
backups: {}

# An existing ServiceAccount, for a role that s3.use_role signs in with.
serviceAccountName: ""

server:
  replicas: 2
  resources:
    requests: {cpu: 250m, memory: 768Mi}
    limits: {memory: 768Mi}
  nodeSelector: {}
  tolerations: []

worker:
  replicas: 1
  # Allow about 1 GB more than worker.memory, and room for the driver of each spark_submit task.
  resources:
    requests: {cpu: "2", memory: 3Gi}
    limits: {memory: 3Gi}
  nodeSelector: {}
  tolerations: []

# A Spark cluster. Without it, each worker runs Spark in its own process. The Secret then needs the key SPARK_SECRET.
spark:
  enabled: false
  executorCores: 2
  executorMemory: 1g
  master:
    storageClassName: ""
    resources:
      requests: {cpu: 100m, memory: 512Mi}
      limits: {memory: 512Mi}
    nodeSelector: {}
    tolerations: []
  worker:
    replicas: 2
    # Each runs one executor for every Twolane worker, and has room for one of a spark_submit task.
    resources:
      requests: {cpu: "2", memory: 4Gi}
      limits: {memory: 4Gi}
    nodeSelector: {}
    tolerations: []
