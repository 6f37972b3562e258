# Sourced. Sets $mirror to the machine's Debian mirror, else the official one, and exports the proxy that apt uses.
mirror=
if command -v apt-get >/dev/null; then
  [ -n "$(apt-get indextargets)" ] || apt-get update || true
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n '/^https\?:/p' | sed -n 1p)
  eval "$(apt-config shell apt_http Acquire::http::Proxy apt_https Acquire::https::Proxy)"
  [[ ${apt_http:-} != *://* ]] || export http_proxy=$apt_http
  [[ ${apt_https:-} != *://* ]] || export https_proxy=$apt_https
fi
mirror=${mirror:-http://deb.debian.org/debian}
