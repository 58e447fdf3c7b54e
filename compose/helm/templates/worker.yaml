{{- $worker := dict "root" . "component" "worker" "values" .Values.worker }}
{{- with .Values.backups }}
{{- $_ := set $worker "volumes" (list (merge (dict "name" "backups") .)) }}
{{- $_ = set $worker "mounts" (list (dict "name" "backups" "mountPath" "/backups")) }}
{{- end }}
{{- $spark := .Values.spark }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "twolane.metadata" $worker | nindent 2 }}
spec:
  replicas: {{ .Values.worker.replicas }}
  selector:
    matchLabels:
      {{- include "twolane.selector" $worker | nindent 6 }}
  template:
    {{- include "twolane.pod" $worker | nindent 4 }}
          args: [worker]
          env:
            - {name: TWOLANE_HTTP_HOST, value: 0.0.0.0}
            - {name: TWOLANE_WORKER_HEALTH_PORT, value: "8081"}
            {{- if $spark.enabled }}
            - {name: TWOLANE_SPARK_MASTER, value: {{ include "twolane.sparkMaster" . | quote }}}
            {{- $properties := list
                "spark.driver.host=$(POD_IP)"
                (printf "spark.executor.memory=%s" $spark.executorMemory)
                (printf "spark.executor.cores=%d" (int $spark.executorCores))
                (printf "spark.cores.max=%d" (mul $spark.executorCores $spark.worker.replicas)) }}
            {{- include "twolane.sparkEnv" (dict "root" . "properties" $properties) | nindent 12 }}
            {{- end }}
          ports:
            - {name: health, containerPort: 8081}
          {{- include "twolane.probes" (dict "httpGet" (dict "path" "/" "port" "health")) | nindent 10 }}
