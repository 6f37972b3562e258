# The nodes' apt repository: the packages in apt.txt.
. /mnt/lab/steps/sign.sh
index=dists/bookworm/main/binary-amd64
mkdir -p debian/{pool,$index}
cd debian
# With an empty status apt takes nothing as installed, and so fetches every dependency.
: >/tmp/status
sed 's/#.*//' /mnt/lab/steps/apt.txt |
  xargs apt-get install --download-only -o Dir::State::status=/tmp/status -o Dir::Cache::archives="$PWD/pool"
rm -r pool/{lock,partial}
apt-ftparchive packages pool >$index/Packages
gzip -k $index/Packages
sign_release debian dists/bookworm Origin=Debian Suite=bookworm Codename=bookworm Components=main Architectures=amd64
