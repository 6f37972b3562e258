# Runs a command with the lab's names in place of the machine's. It starts in a mount namespace of its own.
# usage: enter.sh STATE COMMAND...
for file in hosts resolv.conf; do
  [ ! -e /etc/$file ] || mount -n --bind "$1/$file" /etc/$file || exit
done
shift
exec env -- "$@"
