import { sh } from '../../../base/shell-words.ts';

const POLICY = '/usr/sbin/policy-rc.d';
const KEPT = `${POLICY}.slipway`;

/**
 * Runs a script while packages that ask whether they may start a service get this exit code.
 * The host's own policy comes back however the script ends.
 */
export function underServicePolicy(code: number | undefined, script: string): string {
  if (code === undefined) return script;
  return [
    `[ ! -e ${POLICY} ] || [ -e ${KEPT} ] || mv ${POLICY} ${KEPT} || exit`,
    `trap 'rm -f ${POLICY}; [ ! -e ${KEPT} ] || mv ${KEPT} ${POLICY}' EXIT; trap 'exit 1' HUP INT PIPE TERM`,
    `${sh`printf '#!/bin/sh\\nexit %s\\n' ${code}`} >${POLICY} && chmod 755 ${POLICY} || exit`,
    script,
  ].join('\n');
}
