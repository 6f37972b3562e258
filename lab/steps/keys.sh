# The login key, the gateway's certificate with its authority, and a signing key for each apt repository.
apt-get install openssh-client openssl gpg gpg-agent
ssh-keygen -q -t ed25519 -N '' -C slipway-lab -f id

certificate() { openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 3650 "$@"; }
certificate -subj '/CN=Slipway lab' -addext keyUsage=critical,keyCertSign -keyout /tmp/ca.key -out ca.crt
certificate -subj /CN=gateway -CA ca.crt -CAkey /tmp/ca.key -addext basicConstraints=CA:FALSE \
  -addext "subjectAltName=$(printf 'DNS:%s,' $PUBLIC_NAMES)IP:$GATEWAY" -keyout tls.key -out tls.crt

for name in debian kubernetes; do
  gpg --batch --passphrase '' --quick-generate-key "Slipway lab <$name@lab.invalid>" ed25519 sign never
  gpg --armor --export $name@lab.invalid >$name.asc
  gpg --armor --export-secret-keys $name@lab.invalid >$name.key
done
chmod 600 ./*.key
