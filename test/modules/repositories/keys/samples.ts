import { readFileSync } from 'node:fs';

const sample = (name: string) => readFileSync(new URL(`${name}.asc`, import.meta.url), 'utf8');

// GnuPG made the keys and printed their fingerprints. The first is RSA with a subkey, and the second Ed25519.
export const FIRST = {
  text: sample('first'),
  beforeRenewal: sample('first-expired'),
  fingerprint: '02F5142D744299FB3C3B462BA00A61BB4B002CB6',
  subkey: 'D41AF388A70D8446EE86816C5371CD093F301676',
};
export const SECOND = { text: sample('second'), fingerprint: 'B80844559C891C50BC62B621B19B9C499B5E427B' };
