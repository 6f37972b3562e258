import { posix } from 'node:path';
import { stringify } from 'yaml';
import { sh } from '../../../base/shell-words.ts';
import { ensureDirectory, ensureFile } from '../../../host/ensure.ts';
import { CommandError } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import { bytesSource } from '../../../host/source.ts';
import { controlUnit, findUnit, withJournal } from '../../../host/systemd.ts';
import { type Condition, waitUntil } from '../health.ts';
import { ETCD_UNIT } from '../paths.ts';
import type { Fields } from '../settings/settings.ts';
import { ETCD_CONFIG, ETCD_DATA, ETCD_PROGRAM, FIRST_START, type State } from './state.ts';

/** A host of an external etcd, as this run found it. */
export interface EtcdHost extends State {
  /** In the inventory. */
  readonly name: string;
  readonly host: Host;
  readonly wanted: Fields;
  /** The keys of `wanted` that the user set. */
  readonly chosen: readonly string[];
  readonly isRunning: boolean;
  /** `--limit` does not leave it out, so it may be changed. */
  readonly isInPlay: boolean;
  /** How long each wait may take. */
  readonly seconds: number;
}

/** The unit writes it at each start. */
const STARTED_WITH = '/run/etcd/started-with';

export async function writeConfig(host: Host, path: string, config: Fields): Promise<void> {
  const text = `# Written by Slipway. To change it, set etcd_config.\n${stringify(config, { version: '1.1', lineWidth: 0 })}`;
  await ensureDirectory(host, posix.dirname(path), { mode: 0o755 });
  await ensureFile(host, path, bytesSource(text), { mode: 0o600 });
}

/** etcd passes over what it does not know in a config file. */
export async function checkKeys({ host, name, chosen, config = {} }: EtcdHost): Promise<void> {
  const keys = chosen.filter((key) => !(key in config));
  if (keys.length === 0) return;
  const script = `help=$(${ETCD_PROGRAM} --help 2>&1)
    for key in ${sh`${keys}`}; do
      case $help in (*" --$key"[!a-z0-9-]*) ;; (*) echo "etcd has no setting $key" >&2; exit 1; esac
    done`;
  await host.perform({ kind: 'system', summary: "check etcd's settings", script }).catch((error) => {
    if (!(error instanceof CommandError)) throw error;
    throw new CommandError(`On ${name}, ${error.output.stderr.trim()}`, error.output, undefined, {
      mend: 'Mend etcd_config: its keys are the flags that `etcd --help` lists.',
    });
  });
}

/** The files that have changed since it started. */
export async function changedFiles({ host }: EtcdHost): Promise<string[]> {
  const paths = [ETCD_PROGRAM, ETCD_CONFIG, ETCD_UNIT];
  const [record, digests] = await Promise.all([
    host.read(STARTED_WITH),
    Promise.all(paths.map((path) => host.digest(path))),
  ]);
  return paths.filter((path, index) => !record?.includes(`${digests[index]}  ${path}\n`));
}

export async function enable({ host }: EtcdHost): Promise<void> {
  if (!(await findUnit(host, 'etcd')).enabled) await controlUnit(host, 'enable', 'etcd');
}

/** @param initial The `initial-cluster` settings, while it has yet to join the others. */
export async function start(member: EtcdHost, initial = initialOf(member)): Promise<void> {
  const { host } = member;
  if (initial) await writeConfig(host, FIRST_START, { ...member.wanted, ...initial });
  await writeConfig(host, ETCD_CONFIG, member.wanted);
  await ensureDirectory(host, ETCD_DATA, { mode: 0o700 });
  await enable(member);
  // One that keeps exiting, or waits for others under an earlier config, counts as active.
  await controlUnit(host, (await findUnit(host, 'etcd')).active ? 'restart' : 'start', 'etcd');
}

function initialOf({ firstStart }: EtcdHost): Fields | undefined {
  return (
    firstStart && Object.fromEntries(Object.entries(firstStart).filter(([key]) => key.startsWith('initial-cluster')))
  );
}

/** @param isJustStarted There is then no use in waiting for one that keeps exiting. */
export async function waitOn(member: EtcdHost, { summary, test }: Condition, isJustStarted = false): Promise<void> {
  const { host, name, seconds } = member;
  const exits =
    'case $(systemctl show --property NRestarts etcd) in (*=[3-9] | *=??*) echo it keeps exiting; exit 99; esac';
  try {
    await waitUntil(host, { summary, test: isJustStarted ? `${exits}\n${test}` : test }, seconds);
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    const mend = 'Mend the cause and run again. The members must reach each other on ports 2379 and 2380.';
    const failure = new CommandError(`On ${name}, gave up waiting until ${summary}`, error.output, undefined, { mend });
    throw await withJournal(host, 'etcd', failure);
  }
}
