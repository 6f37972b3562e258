import { succeeded } from '../../host/errors.ts';
import type { Host } from '../../host/host.ts';
import type { Probe } from '../../host/probe.ts';
import { LayeredScope } from '../../template/layered-scope.ts';
import { str } from '../../template/python/str.ts';
import type { Scope } from '../../template/scope.ts';

/** Releases name architectures as Go does. Those that are not here have one name in both worlds. */
const GO_NAMES: Record<string, string> = { x86_64: 'amd64', aarch64: 'arm64', armv7l: 'arm', i686: '386', i386: '386' };

const machine: Probe<string> = {
  script: 'uname -m',
  stable: true,
  onBare: ({ architecture }) => architecture,
  parse: (output) => succeeded(output, 'find the architecture').trim(),
};

/** As releases and images name it. */
export async function architectureOf(host: Host): Promise<string> {
  const name = await host.look(machine);
  return GO_NAMES[name] ?? name;
}

/** The scope with a variable `arch`, which other variables see too. */
export async function withArch(scope: Scope, host: Host): Promise<Scope> {
  if (scope.get('arch') !== undefined) return scope;
  const name = str(scope.get('ansible_architecture') ?? (await host.look(machine)));
  const values = new Map([['arch', GO_NAMES[name] ?? name]]);
  if (scope instanceof LayeredScope) return scope.with(values);
  const others = { get: (variable: string) => scope.get(variable), keys: () => scope.names() };
  return new LayeredScope([{ values }, { values: others }], scope.searchPath, { vault: scope.vault, plan: scope.plan });
}
