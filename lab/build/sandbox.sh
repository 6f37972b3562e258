# Runs a step's script in the lab's Debian root. Its mounts and processes end with it.
# usage: sandbox.sh LOWER UPPER OUT SCRIPT
# The script sees this folder's parent at /mnt/lab and finished steps at /mnt/steps, and starts in OUT, which is /mnt/out.
lower=$1 upper=$2 out=$3 script=$4
dir=$(mktemp -d -p "$SCRATCH")
mkdir -p "$dir"/{work,root} "$upper" "$out" "$SCRATCH/shared"
root=$dir/root
mount -n -t overlay overlay -o "lowerdir=$lower,upperdir=$upper,workdir=$dir/work" "$root"
mount -n -t proc proc "$root/proc"
mount -n --rbind /dev "$root/dev"
mount -n --bind -o ro "$LAB" "$root/mnt/lab"
mount -n --bind -o ro "$STEPS" "$root/mnt/steps"
mount -n --bind "$SCRATCH/shared" "$root/mnt/shared"
mount -n --bind "$out" "$root/mnt/out"
exec chroot "$root" env -i -C /mnt/out PATH=/usr/sbin:/usr/bin HOME=/root LC_ALL=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
  GATEWAY="$GATEWAY" PUBLIC_NAMES="$PUBLIC_NAMES" bash -euo pipefail "/mnt/lab/$script"
