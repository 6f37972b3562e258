# The layer that makes the Debian root a node: about what a cloud image has, less Python.
apt-get install systemd systemd-sysv dbus openssh-server sudo curl ca-certificates
apt-get clean
keys=/mnt/steps/keys

useradd -m -s /bin/bash -p '*' ops
echo 'ops ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/ops
chmod 440 /etc/sudoers.d/ops
for user in root ops; do
  home=$(getent passwd $user | cut -d: -f6)
  install -d -m 700 -o $user -g $user "$home/.ssh"
  install -m 600 -o $user -g $user $keys/id.pub "$home/.ssh/authorized_keys"
done

cp $keys/ca.crt /usr/local/share/ca-certificates/slipway-lab.crt
update-ca-certificates
cp $keys/debian.asc /usr/share/keyrings/slipway-lab.asc

# Each node gets its own.
rm -f /etc/ssh/ssh_host_* /etc/machine-id /var/lib/dbus/machine-id
ln -s /etc/machine-id /var/lib/dbus/machine-id

# These would act on the kernel that the nodes share with the machine.
systemctl mask systemd-{sysctl,binfmt,modules-load,pstore}.service systemd-journald-audit.socket getty.target fstrim.timer
printf '[Journal]\nReadKMsg=no\n' >/etc/systemd/journald.conf
# These would change a node at a time that no test can foresee.
systemctl mask apt-daily{,-upgrade}.timer

cat >/etc/systemd/system/network-sysctl.service <<'END'
[Unit]
Description=Apply the kernel variables that belong to this node's network
DefaultDependencies=no
Before=sysinit.target

[Service]
Type=oneshot
RemainAfterExit=yes
ExecStart=/lib/systemd/systemd-sysctl --prefix=/net

[Install]
WantedBy=sysinit.target
END
systemctl enable network-sysctl.service

# So that an open port means that users can log in.
mkdir /etc/systemd/system/ssh.service.d
printf '[Unit]\nAfter=systemd-user-sessions.service\n' >/etc/systemd/system/ssh.service.d/lab.conf
