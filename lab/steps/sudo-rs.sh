# Debian sid's sudo-rs, to unpack at /opt/sudo-rs on a node. It brings the newer C library that it needs.
apt-get install patchelf
sed -i 's/ bookworm / sid /' /etc/apt/sources.list
apt-get update --error-on=any
cd /tmp
apt-get download sudo-rs libc6
for package in *.deb; do dpkg-deb -x "$package" .; done
cp -L "$(find usr -path '*/bin/*' \( -name sudo -o -name sudo-rs \) -type f | head -n 1)" /mnt/out/sudo
cp -L usr/lib/x86_64-linux-gnu/{ld-linux-x86-64.so.2,libc.so.6,libm.so.6} /mnt/out/
patchelf --set-interpreter /opt/sudo-rs/ld-linux-x86-64.so.2 --force-rpath --set-rpath /opt/sudo-rs /mnt/out/sudo
