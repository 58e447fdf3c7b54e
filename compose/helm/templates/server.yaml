{{- $server := dict "root" . "component" "server" "values" .Values.server }}
{{- $https := dig "https" "certificate" "" .Values.settings }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "twolane.metadata" $server | nindent 2 }}
spec:
  replicas: {{ .Values.server.replicas }}
  selector:
    matchLabels:
      {{- include "twolane.selector" $server | nindent 6 }}
  template:
    {{- include "twolane.pod" $server | nindent 4 }}
          args: [server]
          env:
            - {name: TWOLANE_HTTP_HOST, value: 0.0.0.0}
            - {name: TWOLANE_HTTP_PORT, value: "8080"}
            - {name: TWOLANE_HTTPS_HOST, value: 0.0.0.0}
            - {name: TWOLANE_HTTPS_PORT, value: "8443"}
          ports:
            - {name: http, containerPort: 8080}
            - {name: https, containerPort: 8443}
          # A restart cannot mend PostgreSQL, so only readiness asks for it.
          {{- include "twolane.probes" (dict "httpGet" (dict "path" "/api/v2/version" "port" "http")) | nindent 10 }}
          readinessProbe:
            httpGet: {path: /api/health, port: http}
            timeoutSeconds: 5
---
apiVersion: v1
kind: Service
metadata:
  {{- include "twolane.metadata" $server | nindent 2 }}
spec:
  selector:
    {{- include "twolane.selector" $server | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
    {{- if $https }}
    - {name: https, port: 8443, targetPort: https}
    {{- end }}
