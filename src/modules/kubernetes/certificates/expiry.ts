import { X509Certificate } from 'node:crypto';
import { sh } from '../../../base/shell-words.ts';
import type { Probe } from '../../../host/probe.ts';
import { DEFAULT_PKI } from '../paths.ts';
import { catalog, type Kind } from './catalog.ts';

export interface Certificate extends Kind {
  /** Absent where the file cannot be read as a certificate. */
  readonly expires?: Date;
}

/** Prints each file's name, and the certificates in it on a line each. Keys stay on the host. */
const EXTRACT = `
  FNR == 1 { inside = 0; if (FILENAME !~ /conf$/) print FILENAME "\\t" }
  /^-----END CERTIFICATE/ { print FILENAME "\\t" text; inside = 0 }
  inside { text = text $1 }
  /^-----BEGIN CERTIFICATE/ { inside = 1; text = "" }
  $1 == "client-certificate-data:" { print FILENAME "\\t" $2 }`;

/** The certificates that a host has. On one with none, no program is started. */
export function certificatesIn(pki: string): Probe<Certificate[]> {
  const kinds = catalog(pki);
  return {
    script: sh`set --
      for file in ${kinds.map(({ path }) => path)}; do [ -r "$file" ] && set -- "$@" "$file"; done
      [ $# = 0 ] || exec awk ${EXTRACT} "$@"`,
    onBare: () => [],
    parse({ stdout }) {
      const firstIn = new Map<string, string>();
      for (const [, path = '', text = ''] of stdout.matchAll(/^(.*)\t(.*)$/gm))
        if (!firstIn.get(path)) firstIn.set(path, text);
      const found = kinds.filter(({ path }) => firstIn.has(path));
      return found
        .filter((kind) => found.find(({ name }) => name === kind.name) === kind)
        .map((kind) => ({ ...kind, expires: expiryOf(firstIn.get(kind.path) ?? '') }));
    },
  };
}

export const usualCertificates = certificatesIn(DEFAULT_PKI);

/** @param base64 Of DER, or of PEM. */
function expiryOf(base64: string): Date | undefined {
  try {
    return new Date(new X509Certificate(Buffer.from(base64, 'base64')).validTo);
  } catch {
    return undefined;
  }
}

const DAY_MS = 86_400_000;

export const endsWithin = ({ expires }: Certificate, days: number) =>
  expires !== undefined && expires.getTime() - Date.now() <= days * DAY_MS;

export const hasExpired = (certificate: Certificate) => endsWithin(certificate, 0);

/** As in `expires in 12 days`. */
export function describeExpiry({ expires }: Certificate): string {
  if (!expires) return 'cannot be read';
  const left = expires.getTime() - Date.now();
  const days = Math.floor(Math.abs(left) / DAY_MS);
  const span = days === 0 ? 'less than a day' : `${days} day${days === 1 ? '' : 's'}`;
  return left > 0 ? `expires in ${span}` : `expired ${span} ago`;
}
