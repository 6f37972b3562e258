# Sourced by the scripts that run the lab. $STATE/network holds the gateway's network namespace.
runc() { command runc --root "$STATE/runc" "$@"; }
on_gateway() { nsenter --net="$STATE/network" "$@"; }

# overlay LOWER FOLDER: shows LOWER at FOLDER, and keeps the changes beside it.
overlay() {
  mkdir -p "$2"{,.changes,.work}
  mount -n -t overlay overlay -o "lowerdir=$1,upperdir=$2.changes,workdir=$2.work" "$2"
}

# await_port ADDRESS PORT LOG: gives it a minute to open, and else fails with the log.
await_port() {
  on_gateway timeout 60 bash -c 'until : </dev/tcp/$0/$1; do sleep 0.1; done' "$1" "$2" 2>/dev/null && return
  cat "$3"
  echo "Nothing listens at $1:$2."
  return 1
}

# kill_node NAME: like pulling the plug. The link goes now, since the kernel takes its time over a dead namespace.
kill_node() {
  [ ! -e "$STATE/runc/$1" ] || runc delete --force "$1"
  on_gateway ip link delete "$1" 2>/dev/null || true
}
