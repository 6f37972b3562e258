import { decoded } from '../../../content/download/address.ts';
import { str } from '../../../template/python/str.ts';
import type { Scope } from '../../../template/scope.ts';
import { isDict, type Value } from '../../../template/value.ts';
import { setting } from '../../setting.ts';
import type { PodNetwork } from '../network/networks.ts';
import type { Problem } from './problem.ts';

const SELINUX_STATES = ['permissive', 'enforcing', 'disabled'];

/** What every tool on a node reads in the same way, and in which a password is sure to be masked. */
const PROXY_URL =
  /^https?:\/\/(?:(?:[\w.~!$&'()*+,;=-]|%[\dA-Fa-f]{2})+(?::((?:[\w.~!$&'()*+,;=:-]|%[\dA-Fa-f]{2})*))?@)?(?:[\w.-]+|\[[\da-f:]+\])(?::\d{1,5})?\/?$/;

/** What can be wrong with a host's own pod network, SELinux state, source of containerd and proxy. */
export function checkVariables(
  host: string,
  variables: Scope,
  network: PodNetwork,
  conceal: (secret: string) => void,
): Problem[] {
  const problems: Problem[] = [];
  const add = (message: string, mend: string) => problems.push({ check: 'variables', hosts: [host], message, mend });
  const own = setting(variables, 'pod_network') ?? network;
  if (own !== network)
    add(`its pod_network is ${own}, and that of other hosts is ${network}`, 'Set it once, in group_vars/all.');
  const selinux = setting(variables, 'selinux_state');
  if (selinux && !SELINUX_STATES.includes(selinux))
    add(`selinux_state is '${selinux}'`, `Choose one of: ${SELINUX_STATES.join(', ')}.`);
  const source = setting(variables, 'containerd_source') ?? 'binaries';
  if (source !== 'binaries' && source !== 'packages')
    add(`containerd_source is '${source}'`, 'Choose one of: binaries, packages.');
  if (source === 'packages' && !arePackages(variables.get('containerd_packages')))
    add('containerd_packages is not a map from names to versions', 'Write it as { containerd.io: "1.7.27" }.');
  for (const name of ['http_proxy', 'https_proxy']) {
    const url = setting(variables, name);
    if (!url) continue;
    const [isSound, password] = PROXY_URL.exec(url) ?? [];
    if (password) conceal(decoded(password));
    // It is not shown: no mask is sure to find the password in a URL that is malformed.
    if (!isSound)
      add(
        `${name} is not a proxy's URL`,
        'Write it as http://HOST:PORT or http://USER:PASSWORD@HOST:PORT, with signs in the login encoded: %40 for @.',
      );
  }
  return problems;
}

function arePackages(value: Value | undefined): boolean {
  if (!isDict(value) || value.size === 0) return false;
  return [...value].every(([name, version]) => /^\w[\w.+-]*$/.test(str(name)) && /^\d[\w.+~:-]*$/.test(str(version)));
}
