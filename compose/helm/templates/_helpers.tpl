{{/* Each of these takes a dict of the chart's root and the component's name, unless it says otherwise. */}}

{{- define "twolane.name" -}}
{{ .root.Release.Name | trunc 38 | trimSuffix "-" }}-{{ .component }}
{{- end }}

{{- define "twolane.selector" -}}
app.kubernetes.io/name: twolane
app.kubernetes.io/instance: {{ .root.Release.Name | quote }}
app.kubernetes.io/component: {{ .component }}
{{- end }}

{{/* Tells the processes of one image from those of another. Takes the root. */}}
{{- define "twolane.build" -}}
{{ required "set image to your build of compose/Dockerfile" .Values.image | sha256sum | trunc 16 }}
{{- end }}

{{- define "twolane.labels" -}}
{{ include "twolane.selector" . }}
app.kubernetes.io/managed-by: {{ .root.Release.Service }}
twolane-build: {{ include "twolane.build" .root | quote }}
{{- end }}

{{- define "twolane.metadata" -}}
name: {{ include "twolane.name" . }}
labels:
  {{- include "twolane.labels" . | nindent 2 }}
{{- end }}

{{/* Takes the root. */}}
{{- define "twolane.podSecurity" -}}
securityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  seccompProfile: {type: RuntimeDefault}
imagePullSecrets: {{ toJson .Values.imagePullSecrets }}
{{- end }}

{{- define "twolane.containerSecurity" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{/*
A pod's template, up to the keys of its container that differ. The dict also has the component's "values", and may have
"volumes" and "mounts" to add.
*/}}
{{- define "twolane.pod" -}}
metadata:
  labels:
    {{- include "twolane.labels" . | nindent 4 }}
  annotations:
    # The settings are read at the start, so a change must replace the pods.
    checksum/settings: {{ toYaml .root.Values.settings | sha256sum | quote }}
spec:
  {{- include "twolane.podSecurity" .root | nindent 2 }}
  {{- with .root.Values.serviceAccountName }}
  serviceAccountName: {{ . | quote }}
  {{- end }}
  automountServiceAccountToken: false
  # A service's variables could be taken for settings, since both may start with TWOLANE_.
  enableServiceLinks: false
  terminationGracePeriodSeconds: 45
  nodeSelector: {{ toJson .values.nodeSelector }}
  tolerations: {{ toJson .values.tolerations }}
  volumes:
    - {name: home, emptyDir: {}}
    - {name: tmp, emptyDir: {}}
    - name: settings
      configMap:
        name: {{ include "twolane.name" (dict "root" .root "component" "settings") }}
    {{- range $folder, $volume := .root.Values.home }}
    - name: home-{{ $folder }}
      {{- toYaml $volume | nindent 6 }}
    {{- end }}
    {{- range .volumes }}
    - {{ toJson . }}
    {{- end }}
  containers:
    - name: {{ .component }}
      image: {{ .root.Values.image | quote }}
      {{- include "twolane.containerSecurity" . | nindent 6 }}
      resources: {{ toJson .values.resources }}
      envFrom:
        - secretRef:
            name: {{ required "set secretName to the Secret with the passwords" .root.Values.secretName | quote }}
      volumeMounts:
        - {name: home, mountPath: /var/lib/twolane}
        - {name: tmp, mountPath: /tmp}
        - {name: settings, mountPath: /var/lib/twolane/twolane.yaml, subPath: twolane.yaml, readOnly: true}
        {{- range $folder, $volume := .root.Values.home }}
        - {name: home-{{ $folder }}, mountPath: /var/lib/twolane/{{ $folder }}, readOnly: true}
        {{- end }}
        {{- range .mounts }}
        - {{ toJson . }}
        {{- end }}
{{- end }}

{{/* Takes the handler of the probes. A first start may take five minutes, since it can include a migration. */}}
{{- define "twolane.probes" -}}
startupProbe: {{ toJson (merge (dict "periodSeconds" 5 "timeoutSeconds" 5 "failureThreshold" 60) .) }}
livenessProbe: {{ toJson (merge (dict "periodSeconds" 15 "timeoutSeconds" 10 "failureThreshold" 4) .) }}
{{- end }}

{{/* The variables of a process that is part of the Spark cluster. The dict also has its own "properties". */}}
{{- define "twolane.sparkEnv" -}}
- name: POD_IP
  valueFrom: {fieldRef: {fieldPath: status.podIP}}
- name: SPARK_SECRET
  valueFrom: {secretKeyRef: {name: {{ .root.Values.secretName | quote }}, key: SPARK_SECRET}}
- name: TWOLANE_SPARK_PROPERTIES
  value: |
    spark.authenticate=true
    spark.authenticate.secret=$(SPARK_SECRET)
    {{- range .properties }}
    {{ . }}
    {{- end }}
{{- end }}

{{/* Takes the root. */}}
{{- define "twolane.sparkMaster" -}}
spark://{{ include "twolane.name" (dict "root" . "component" "spark-master") }}:7077
{{- end }}
