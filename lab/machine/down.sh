# Removes the lab, however far it had come, and also what a restart of the machine left of it.
. "$LAB/machine/common.sh"
shopt -s nullglob
cd "$STATE"

killers=()
for node in nodes/*; do
  kill_node "${node#nodes/}" &
  killers+=($!)
done
for killer in "${killers[@]}"; do wait "$killer"; done

# A recorded id counts only while its process is in the lab's network: ids are used again.
[ ! -e daemons ] || for pid in $(cat daemons); do
  [ ! "/proc/$pid/ns/net" -ef network ] || kill -KILL "$pid"
  while [ "/proc/$pid/ns/net" -ef network ]; do sleep 0.05; done
done

for mount in nodes/*/root mirror registry network; do
  ! mountpoint -q "$mount" || umount -n --lazy "$mount"
done
rm -rf --one-file-system "$STATE"
