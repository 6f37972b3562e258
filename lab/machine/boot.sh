# Boots a node from its disk, in new namespaces, and waits for its sshd. A node that runs is killed first.
# usage: boot.sh NAME ADDRESS
. "$LAB/machine/common.sh"
name=$1 address=$2 dir=$STATE/nodes/$1
kill_node "$name"
runc create --bundle "$dir" --pid-file "$dir/pid" "$name" >"$dir/console.log" 2>&1 || { cat "$dir/console.log" && exit 1; }
pid=$(cat "$dir/pid")

# The hardware address is the same at every boot, so that neighbours need not forget the old one.
on_gateway ip -batch - <<END
link add $name type veth peer name eth0 address $(printf 02:00:00:00:00:%02x "${address##*.}") netns $pid
link set $name master br0 up
END
nsenter --net --target "$pid" ip -batch - <<END
address add $address/24 dev eth0
link set eth0 up
route add default via $GATEWAY
END

runc start "$name"
await_port "$address" 22 "$dir/console.log"
