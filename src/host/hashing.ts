import type { Algorithm } from './host.ts';

/**
 * Prints the digest of its input, or of what `redirection` names, and a space. OpenSSL takes 5 ms longer to start than
 * coreutils, and is then several times as fast, because it uses the CPU's own instructions.
 */
export function hashCommand(algorithm: Algorithm, redirection = ''): string {
  return `{ openssl dgst -${algorithm} -r 2>/dev/null ${redirection} || ${algorithm}sum ${redirection}; }`;
}
