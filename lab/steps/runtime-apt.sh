# Debian's containerd and runc, as a flat repository that a test can copy into a running lab's mirror.
. /mnt/lab/steps/sign.sh
apt-get download containerd runc
apt-ftparchive packages . >Packages
sign_release debian . Origin=Debian Architectures=amd64
