# The plain Debian 12 root under every other step and every node. This step alone runs on the machine itself.
# usage: debian.sh ROOT
. "$LAB/build/mirror.sh"
debootstrap --force-check-gpg --variant=minbase bookworm "$1" "$mirror"
cd "$1"
rm -rf var/cache/apt/archives/*.deb var/lib/apt/lists/*_* etc/{hostname,resolv.conf,apt/sources.list}
