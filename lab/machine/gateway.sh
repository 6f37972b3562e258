# Starts the lab's network, mirror and registry. The network's only link is its own bridge, so nothing has a route out.
# usage: gateway.sh NODE_JS
. "$LAB/machine/common.sh"

daemon() {
  setsid nsenter --net="$STATE/network" "${@:2}" </dev/null >>"$STATE/$1.log" 2>&1 &
  echo $! >>"$STATE/daemons"
}

cd "$STATE"
touch network
unshare --net=network ip link set lo up
on_gateway ip -batch - <<END
link add br0 address 02:00:00:00:00:01 type bridge
address add $GATEWAY/24 dev br0
link set br0 up
END

overlay "$STEPS/releases:$STEPS/apt:$STEPS/kubernetes-apt" "$STATE/mirror"
overlay "$STEPS/registry" "$STATE/registry"
daemon registry chroot registry /usr/local/bin/docker-registry serve /config.yml
daemon gateway "$1" "$LAB/machine/gateway.js" "$STATE/mirror" "$GATEWAY" "$STEPS"/keys/tls.{key,crt}
await_port "$GATEWAY" 5000 registry.log
await_port "$GATEWAY" 443 gateway.log
