import { EXIT_ON_SIGNAL } from './exit-on-signal.ts';

/** Gives a script `$scratch`, a directory that only its user can enter and that is gone when the script ends. */
export function inScratchDirectory(script: string): string {
  return `scratch=$(mktemp -d) || exit
    trap 'rm -rf -- "$scratch"' EXIT
    ${EXIT_ON_SIGNAL}
    ${script}`;
}
