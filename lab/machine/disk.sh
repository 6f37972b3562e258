# Makes a new node's disk, with its own name, machine id and host key.
# usage: disk.sh NAME ADDRESS LOWER
. "$LAB/machine/common.sh"
name=$1 address=$2 dir=$STATE/nodes/$1
overlay "$3" "$dir/root"
# An overlay cannot hold containerd's overlays, and the kubelet wants a file system that it can measure.
mkdir "$dir"/{containerd,kubelet}

cd "$dir/root"
install -m 755 "$LAB/machine/init.sh" usr/sbin/lab-init
cp "$STATE"/{hosts,resolv.conf} etc/
echo "$name" >etc/hostname
tr -d - </proc/sys/kernel/random/uuid >etc/machine-id
echo "deb [signed-by=/usr/share/keyrings/slipway-lab.asc] http://$GATEWAY/debian bookworm main" >etc/apt/sources.list
ssh-keygen -q -t ed25519 -N '' -C '' -f etc/ssh/ssh_host_ed25519_key
echo "$name,$address $(cut -d' ' -f1,2 etc/ssh/ssh_host_ed25519_key.pub)" >>"$STATE/known_hosts"
