import { execFileSync } from 'node:child_process';

/** A self-signed certificate and its key, as PEM text. */
export function keyPair(name: string, address = '127.0.0.1') {
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -keyout - -subj /CN=${name}`;
  const both = execFileSync('openssl', [...request.split(' '), '-addext', `subjectAltName=IP:${address}`], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const [key, cert] = both.split(/(?=-----BEGIN CERTIFICATE)/);
  return { key, cert };
}
