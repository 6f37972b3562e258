#!/bin/sh -e
# A node's first process. It hides what would reach the machine's kernel behind plain files, then becomes systemd.
mount --make-rshared /
mkdir /run/lab
cd /run/lab

# systemd, the kubelet and many playbooks write to these, and they are not kept apart by any namespace.
for key in vm fs kernel/keys kernel/panic kernel/panic_on_oops kernel/core_pattern kernel/pid_max; do
  [ -e /proc/sys/$key ] || continue
  cp -r --parents /proc/sys/$key . 2>/dev/null || true # A few can only be written.
  mount --bind proc/sys/$key /proc/sys/$key
done

head -n 1 /proc/swaps >swaps
mount --bind swaps /proc/swaps
cat /proc/sys/kernel/random/uuid >boot_id
mount --bind boot_id /proc/sys/kernel/random/boot_id

cd /
exec /sbin/init
