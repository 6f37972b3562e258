import { lab } from './lab.ts';

export const PKI = '/etc/kubernetes/pki';
export const KUBELET_PEM = '/var/lib/kubelet/pki/kubelet-client-current.pem';

/** A script that prints the certificate on its stdin, signed anew for some days. With -1 it has expired. */
export function resign(days: number, authority = 'ca') {
  const [ca, key] = ['crt', 'key'].map((kind) => `${PKI}/${authority}.${kind}`);
  return `{
    cat >/tmp/old.crt; openssl x509 -in /tmp/old.crt -noout -pubkey >/tmp/old.pub
    openssl x509 -in /tmp/old.crt -x509toreq -signkey ${key} -copy_extensions copyall |
      openssl x509 -req -force_pubkey /tmp/old.pub -copy_extensions copyall -CA ${ca} -CAkey ${key} -days ${days}
  }`;
}

export const shorten = (node: string, file: string, days: number, authority = 'ca') =>
  lab.sh(node, `${resign(days, authority)} <${PKI}/${file}.crt >/tmp/short; cat /tmp/short >${PKI}/${file}.crt`);

/** Replaces the certificate in a file, and keeps its key. @param signer A node with the CA's key. */
export async function expire(node: string, path: string, signer = node, authority = 'ca') {
  const old = await lab.sh(node, `openssl x509 -in ${path}`);
  const expired = await lab.sh(signer, `echo '${old}' | ${resign(-1, authority)}`);
  await lab.sh(node, `key=$(sed '1,/END CERTIFICATE/d' ${path}); printf '%s%s\\n' '${expired}' "$key" >${path}`);
}

export const serialIn = (node: string, path: string) => lab.sh(node, `openssl x509 -noout -serial -in ${path}`);

export const servedSerial = (node: string, port: number) =>
  lab.sh(node, `openssl s_client -connect 127.0.0.1:${port} </dev/null 2>/dev/null | openssl x509 -noout -serial`);

export const changesIn = ({ recap }) => Object.values(recap).reduce((sum, { changed }) => sum + changed, 0);
