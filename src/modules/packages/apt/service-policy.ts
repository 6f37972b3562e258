import { sh } from '../../../base/shell-words.ts';
import { EXIT_ON_SIGNAL } from '../../../host/exit-on-signal.ts';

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
    `trap 'rm -f ${POLICY}; [ ! -e ${KEPT} ] || mv ${KEPT} ${POLICY}' EXIT; ${EXIT_ON_SIGNAL}`,
    `${sh`printf '#!/bin/sh\\nexit %s\\n' ${code}`} >${POLICY} && chmod 755 ${POLICY} || exit`,
    script,
  ].join('\n');
}
