{{- if .Values.spark.enabled }}
{{- $spark := .Values.spark }}
{{- $recovery := dict "name" "recovery" "mountPath" "/var/lib/twolane/recovery" }}
{{- $master := dict "root" . "component" "spark-master" "values" $spark.master "mounts" (list $recovery) }}
{{- $worker := dict "root" . "component" "spark-worker" "values" $spark.worker }}
{{- $probes := dict "tcpSocket" (dict "port" "spark") }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "twolane.metadata" $master | nindent 2 }}
spec:
  serviceName: {{ include "twolane.name" $master }}
  selector:
    matchLabels:
      {{- include "twolane.selector" $master | nindent 6 }}
  # With these few files, a master that restarts finds its workers and applications again.
  volumeClaimTemplates:
    - metadata: {name: recovery}
      spec:
        accessModes: [ReadWriteOnce]
        resources: {requests: {storage: 1Gi}}
        {{- with $spark.master.storageClassName }}
        storageClassName: {{ . | quote }}
        {{- end }}
  # Another version of Spark may not be able to read them.
  persistentVolumeClaimRetentionPolicy: {whenDeleted: Delete}
  template:
    {{- include "twolane.pod" $master | nindent 4 }}
          args: [spark-master, --host, $(POD_IP), --port, "7077"]
          env:
            {{- $properties := list
                "spark.deploy.recoveryMode=FILESYSTEM"
                (printf "spark.deploy.recoveryDirectory=%s" $recovery.mountPath) }}
            {{- include "twolane.sparkEnv" (dict "root" . "properties" $properties) | nindent 12 }}
          ports:
            - {name: spark, containerPort: 7077}
          {{- include "twolane.probes" $probes | nindent 10 }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "twolane.metadata" $master | nindent 2 }}
spec:
  selector:
    {{- include "twolane.selector" $master | nindent 4 }}
  ports:
    - {name: spark, port: 7077, targetPort: spark}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "twolane.metadata" $worker | nindent 2 }}
spec:
  replicas: {{ $spark.worker.replicas }}
  selector:
    matchLabels:
      {{- include "twolane.selector" $worker | nindent 6 }}
  template:
    {{- include "twolane.pod" $worker | nindent 4 }}
          args: [spark-worker, --host, $(POD_IP), --port, "7078", {{ include "twolane.sparkMaster" . | quote }}]
          env:
            # Spark counts what it offers against what applications ask for. The pod's resources are the real limit.
            - {name: SPARK_WORKER_CORES, value: {{ mul $spark.executorCores (add1 .Values.worker.replicas) | quote }}}
            - {name: SPARK_WORKER_MEMORY, value: 1024g}
            {{- $properties = list "spark.worker.preferConfiguredMasterAddress=true" "spark.worker.cleanup.enabled=true" }}
            {{- include "twolane.sparkEnv" (dict "root" . "properties" $properties) | nindent 12 }}
          ports:
            - {name: spark, containerPort: 7078}
          {{- include "twolane.probes" $probes | nindent 10 }}
{{- end }}
