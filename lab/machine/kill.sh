# Kills a node, and keeps its disk.
# usage: kill.sh NAME
. "$LAB/machine/common.sh"
kill_node "$1"
