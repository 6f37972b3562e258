import { CommandError } from '../../host/errors.ts';
import type { Host } from '../../host/host.ts';
import { controlUnit, findUnit, type Unit, type Verb } from '../../host/systemd.ts';
import { ModuleError, type ParametersOf, type Result } from '../module.ts';
import { choice, flag } from '../types.ts';

export const unitParameters = () => ({
  state: choice('started', 'stopped', 'restarted', 'reloaded').optional().describe('What to do with the unit now.'),
  enabled: flag().optional().describe('Whether it starts at boot.'),
  daemon_reload: flag().default(false).describe('First have systemd read its unit files again.'),
});

interface Wanted extends Pick<ParametersOf<typeof unitParameters>, 'state' | 'enabled'> {
  readonly masked?: boolean;
  readonly flags?: readonly string[];
}

/** What `systemd` and `service` share. A reload of systemd is not a change, so `changed` is always given. */
export async function manageUnit(host: Host, name: string, wanted: Wanted): Promise<Result> {
  const { state, enabled, flags } = wanted;
  const unit = await findUnit(host, name);
  const verbs = verbsFor(unit, wanted);
  const isMissing = !unit.exists && !wanted.masked && (state !== undefined || enabled !== undefined);
  // A package or a command that is only planned may bring the unit, so systemctl has the last word on starting it.
  if (isMissing && verbs.length === 0) throw missing(name);
  const reason = isMissing ? 'if an earlier task installs it: the host has no such unit yet' : undefined;
  try {
    for (const verb of verbs) await controlUnit(host, verb, name, { reason, flags });
  } catch (error) {
    throw isMissing && error instanceof CommandError ? missing(name) : error;
  }
  return {
    changed: verbs.length > 0,
    name,
    status: unit.properties,
    enabled,
    state: state && (state === 'stopped' ? 'stopped' : 'started'),
  };
}

function verbsFor(unit: Unit, { state, enabled, masked }: Wanted): Verb[] {
  const verbs: Verb[] = [];
  if (masked === false && unit.masked) verbs.push('unmask');
  if (enabled !== undefined && enabled !== unit.enabled) verbs.push(enabled ? 'enable' : 'disable');
  if (masked && !unit.masked) verbs.push('mask');
  if (state === 'stopped' && unit.active) verbs.push('stop');
  if (state && state !== 'stopped' && !unit.active) verbs.push('start');
  if (state === 'restarted' && unit.active) verbs.push('restart');
  if (state === 'reloaded' && unit.active) verbs.push('reload');
  return verbs;
}

/** Playbooks test for these words in `failed_when`. */
function missing(name: string): ModuleError {
  return new ModuleError(`Could not find the requested service ${name}: host`, {
    mend: 'Check its name, and that an earlier task installs it.',
  });
}
