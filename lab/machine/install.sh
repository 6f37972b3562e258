# Installs tools on the machine.
# usage: install.sh PACKAGE...
export DEBIAN_FRONTEND=noninteractive
apt-get update || true # One dead source need not stop the others from serving.
apt-get install -y --no-install-recommends "$@"
