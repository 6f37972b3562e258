# Writes a layer with this machine's way to a Debian mirror: address, proxy, certificates and resolver.
# It lies over the Debian root only while steps run, so none of it reaches a node.
# usage: settings.sh LAYER
. "$LAB/build/mirror.sh"
mkdir -p "$1"/{etc/apt/apt.conf.d,etc/dpkg/dpkg.cfg.d,usr/sbin,mnt/{lab,steps,shared,out}}
cd "$1"
for file in /etc/resolv.conf /etc/hosts; do [ ! -e $file ] || cat $file >.$file; done
echo "deb $mirror bookworm main" >etc/apt/sources.list
{
  echo 'APT::Install-Recommends "false"; APT::Get::Assume-Yes "true"; APT::Sandbox::User "root"; Dpkg::Use-Pty "false";'
  echo 'Acquire::Languages "none"; Acquire::Retries "3";'
  [ -z "${http_proxy:-}" ] || echo "Acquire::http::Proxy \"$http_proxy\";"
  [ -z "${https_proxy:-}" ] || echo "Acquire::https::Proxy \"$https_proxy\";"
  for bundle in /etc/ssl/certs/ca-certificates.crt /etc/pki/tls/certs/ca-bundle.crt; do
    [ -e $bundle ] || continue
    cat $bundle >etc/apt/machine.crt
    echo 'Acquire::https::CaInfo "/etc/apt/machine.crt";'
  done
  ! command -v apt-config >/dev/null || apt-config dump | sed -En '/^Acquire::(https?::(Proxy::|Pipeline)|Check-|Force)/Ip'
} >etc/apt/apt.conf.d/99machine
echo force-unsafe-io >etc/dpkg/dpkg.cfg.d/lab
printf '#!/bin/sh\nexit 101\n' >usr/sbin/policy-rc.d
chmod +x usr/sbin/policy-rc.d
