apiVersion: v2
name: twolane
description: Twolane's servers and workers, on your own PostgreSQL, Kafka and S3.
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.27.0-0"
