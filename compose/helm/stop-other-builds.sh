#!/bin/sh
# Stops the release's processes of any other image, and returns when they have ended. Helm then makes them anew.
# A new version migrates the database as it starts, which an old one must not be using.
set -eu

api() {
  curl --silent --show-error --fail --cacert "$ACCOUNT/ca.crt" --header "Authorization: Bearer $(cat "$ACCOUNT/token")" \
    --get --data-urlencode "labelSelector=$selector" "$@"
}

case $KUBERNETES_SERVICE_HOST in
  *:*) server="https://[$KUBERNETES_SERVICE_HOST]:$KUBERNETES_SERVICE_PORT" ;;
  *) server="https://$KUBERNETES_SERVICE_HOST:$KUBERNETES_SERVICE_PORT" ;;
esac
namespace=namespaces/$(cat "$ACCOUNT/namespace")

# Workers go first, while there is still a Spark cluster to end their jobs on.
for components in worker server,spark-worker,spark-master; do
  selector="app.kubernetes.io/name=twolane,app.kubernetes.io/instance=$RELEASE,twolane-build!=$BUILD"
  selector="$selector,app.kubernetes.io/component in ($components)"
  for kind in deployments statefulsets; do
    api --request DELETE "$server/apis/apps/v1/$namespace/$kind" >/dev/null
  done
  while :; do
    pods=$(api "$server/api/v1/$namespace/pods")
    # A pod that was evicted stays listed, but runs nothing.
    printf '%s' "$pods" | grep -Eq '"phase": ?"(Pending|Running|Unknown)"' || break
    sleep 1
  done
  echo "No $components of another image is running"
done
