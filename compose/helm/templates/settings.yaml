{{- $settings := .Values.settings }}
{{- if not (and (dig "postgres" "url" "" $settings) (dig "kafka" "servers" "" $settings)) }}
{{- fail "set settings.postgres.url and settings.kafka.servers" }}
{{- end }}
{{- if not (or (dig "s3" "endpoint" "" $settings) (dig "lake" "root" "" $settings)) }}
{{- fail "set settings.s3.endpoint or settings.lake.root" }}
{{- end }}
{{- range $section, $keys := $settings }}
{{- range $key, $value := $keys }}
{{- if regexMatch "password|secret_key|token" $key }}
{{- fail (printf "keep %s.%s in the Secret, as %s" $section $key (upper (printf "TWOLANE_%s_%s" $section $key))) }}
{{- end }}
{{- end }}
{{- end }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "twolane.metadata" (dict "root" . "component" "settings") | nindent 2 }}
data:
  twolane.yaml: |
    {{- toYaml $settings | nindent 4 }}
