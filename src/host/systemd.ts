import { sh } from '../base/shell-words.ts';
import { CommandError, succeeded } from './errors.ts';
import type { Host, Output } from './host.ts';
import { assume, type Probe } from './probe.ts';

export interface Unit {
  readonly exists: boolean;
  /** It runs, or is on its way there, as a service is between two restarts. */
  readonly active: boolean;
  /** It is enabled, or is of a kind that cannot be. */
  readonly enabled: boolean;
  readonly masked: boolean;
  /** All that `systemctl show` says. */
  readonly properties: Readonly<Record<string, string>>;
}

const EFFECTS = {
  start: { active: true },
  stop: { active: false },
  restart: { active: true },
  'try-restart': {},
  reload: {},
  enable: { enabled: true },
  disable: { enabled: false },
  mask: { masked: true, enabled: false },
  unmask: { masked: false },
} satisfies Record<string, Partial<Unit>>;

export type Verb = keyof typeof EFFECTS;

export interface ControlOptions {
  /** Why, for the plan. */
  readonly reason?: string;
  /** More of systemctl's options, such as --no-block. */
  readonly flags?: readonly string[];
}

const UNIT_FOLDERS = ['/etc', '/run', '/usr/local/lib', '/usr/lib', '/lib'].map((root) => `${root}/systemd/system`);
const UNIT_TYPE = /\.(service|socket|target|device|mount|automount|swap|timer|path|slice|scope)$/;

const fullName = (name: string) => (UNIT_TYPE.test(name) ? name : `${name}.service`);

/** What systemd itself knows. To ask about a unit, use `findUnit`. */
function unitState(name: string): Probe<Unit> {
  return {
    script: sh`exec systemctl show -- ${fullName(name)}`,
    parse: (output) => parseUnit(output, name),
    onBare: () => bareUnit(fullName(name)),
  };
}

/** The units that run on every fresh system. */
const STANDARD_UNIT =
  /^(?:(?:sshd?|dbus|systemd-(?:journald|logind|udevd|sysctl|modules-load))\.service|(?:swap|multi-user|network)\.target)$/;

function bareUnit(name: string): Unit {
  const exists = STANDARD_UNIT.test(name);
  const properties = exists
    ? { LoadState: 'loaded', ActiveState: 'active', UnitFileState: name.startsWith('ssh') ? 'enabled' : 'static' }
    : { LoadState: 'not-found', ActiveState: 'inactive', UnitFileState: '' };
  return { exists, active: exists, enabled: exists, masked: false, properties };
}

/** Also finds a unit whose file systemd has not seen, as in a plan that has yet to write it. */
export async function findUnit(host: Host, name: string): Promise<Unit> {
  const unit = await host.look(unitState(name));
  if (unit.exists) return unit;
  const files = new Set([fullName(name), fullName(name).replace(/@.*\./, '@.')]);
  const paths = UNIT_FOLDERS.flatMap((folder) => [...files].map((file) => `${folder}/${file}`));
  const found = await Promise.all(paths.map((path) => host.stat(path)));
  return { ...unit, exists: found.some(Boolean) };
}

export async function reloadSystemd(host: Host): Promise<void> {
  await host.perform({ kind: 'service', summary: 'reload systemd', script: 'systemctl daemon-reload' });
}

/** @param options Or just the reason. */
export async function controlUnit(
  host: Host,
  verb: Verb,
  name: string,
  options: ControlOptions | string = {},
): Promise<void> {
  const { reason, flags = [] } = typeof options === 'string' ? { reason: options } : options;
  try {
    await host.perform({
      kind: 'service',
      summary: `${verb} ${name}`,
      reason,
      script: sh`systemctl ${[...flags, verb]} -- ${fullName(name)}`,
      leaves: [assume(unitState(name), (unit) => after(verb, unit))],
    });
  } catch (error) {
    throw error instanceof CommandError && /start|reload/.test(verb) ? await withJournal(host, name, error) : error;
  }
}

function after(verb: Verb, unit: Unit): Unit {
  const next = { ...unit, ...EFFECTS[verb] };
  if (next.active === unit.active) return next;
  const [ActiveState, SubState] = next.active ? ['active', 'running'] : ['inactive', 'dead'];
  return { ...next, properties: { ...next.properties, ActiveState, SubState } };
}

function parseUnit(output: Output, name: string): Unit {
  if (output.code === 127 || /not been booted with systemd/.test(output.stderr)) {
    throw new CommandError(`Cannot ask about ${name}: systemd does not run on this host`, output, undefined, {
      mend: "Slipway manages services through systemd only. Use `command` for another init system's tools.",
    });
  }
  const lines = succeeded(output, `ask systemd about ${name}`).matchAll(/^(\w+)=(.*)$/gm);
  const properties: Record<string, string> = Object.fromEntries([...lines].map(([, key, value]) => [key, value]));
  const { LoadState, ActiveState = '', UnitFileState = '' } = properties;
  return {
    exists: LoadState !== 'not-found',
    active: ['active', 'activating', 'reloading'].includes(ActiveState),
    enabled: ['enabled', 'static', 'generated', 'transient'].includes(UnitFileState),
    masked: LoadState === 'masked',
    properties,
  };
}

/** systemctl only says that a unit failed; its journal says why. */
export async function withJournal(host: Host, name: string, error: CommandError): Promise<CommandError> {
  const journal = await host.look({
    script: sh`journalctl --unit ${fullName(name)} --lines 15 --no-pager --quiet --output cat`,
    parse: ({ stdout }) => stdout.trimEnd(),
  });
  if (!journal) return error;
  const stderr = `${error.output.stderr.trimEnd()}\nThe last journal lines of ${name}:\n${journal}\n`;
  return new CommandError(error.message, { ...error.output, stderr }, error.command, { mend: error.mend });
}
