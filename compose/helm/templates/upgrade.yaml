{{- $upgrade := dict "root" . "component" "upgrade" }}
{{- $name := include "twolane.name" $upgrade }}
{{- define "twolane.hook" -}}
annotations:
  helm.sh/hook: pre-upgrade,pre-rollback
  helm.sh/hook-weight: {{ . | quote }}
  helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
{{- end }}
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "twolane.metadata" $upgrade | nindent 2 }}
  {{- include "twolane.hook" 0 | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- include "twolane.metadata" $upgrade | nindent 2 }}
  {{- include "twolane.hook" 0 | nindent 2 }}
rules:
  - {apiGroups: [apps], resources: [deployments, statefulsets], verbs: [deletecollection]}
  - {apiGroups: [""], resources: [pods], verbs: [list]}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  {{- include "twolane.metadata" $upgrade | nindent 2 }}
  {{- include "twolane.hook" 1 | nindent 2 }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ $name }}}
subjects:
  - {kind: ServiceAccount, name: {{ $name }}, namespace: {{ .Release.Namespace | quote }}}
---
# It runs on the new image, so an image that cannot be pulled stops nothing.
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "twolane.metadata" $upgrade | nindent 2 }}
  {{- include "twolane.hook" 2 | nindent 2 }}
spec:
  backoffLimit: 2
  activeDeadlineSeconds: 280
  template:
    spec:
      {{- include "twolane.podSecurity" . | nindent 6 }}
      serviceAccountName: {{ $name }}
      restartPolicy: Never
      nodeSelector: {{ toJson .Values.server.nodeSelector }}
      tolerations: {{ toJson .Values.server.tolerations }}
      containers:
        - name: stop-other-builds
          image: {{ .Values.image | quote }}
          {{- include "twolane.containerSecurity" . | nindent 10 }}
          resources:
            requests: {cpu: 50m, memory: 64Mi}
            limits: {memory: 64Mi}
          env:
            - {name: ACCOUNT, value: /var/run/secrets/kubernetes.io/serviceaccount}
            - {name: RELEASE, value: {{ .Release.Name | quote }}}
            - {name: BUILD, value: {{ include "twolane.build" . | quote }}}
          command:
            - /bin/sh
            - -c
            - |
              {{- .Files.Get "stop-other-builds.sh" | nindent 14 }}
