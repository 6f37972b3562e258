#!/usr/local/bin/busybox sh
# Starts CoreDNS 1.8 with kubeadm's Corefile, less the one option of the cache that it does not know.
# usage: coredns-start.sh -conf COREFILE
busybox sed '/^ *disable /d' "$2" >/dev/shm/Corefile
exec coredns -conf /dev/shm/Corefile
