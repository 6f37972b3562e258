import { sh } from '../../base/shell-words.ts';
import { CommandError, commandError } from '../../host/errors.ts';
import type { Host, Output } from '../../host/host.ts';
import { type Assumption, assume, type Probe } from '../../host/probe.ts';
import { TOOLS_PATH } from '../kubernetes/kubectl.ts';
import { text } from '../types.ts';

export const KUBERNETES_NAMESPACE = 'k8s.io';

const CTR_PATHS = ['/usr/local/bin/ctr', '/usr/bin/ctr'];
const NOT_FOUND = 127;

/** What containerd takes for the name of a namespace or a container. */
export const identifier = () =>
  text().refine(
    (name) => name.length <= 76 && /^[a-z\d]+(?:[._-][a-z\d]+)*$/i.test(name),
    'must be at most 76 letters and digits, with . _ or - between them',
  );

/** A script in which `ctr` works in one namespace. */
export function inNamespace(namespace: string, script: string): string {
  return `${TOOLS_PATH}\n${sh`export CONTAINERD_NAMESPACE=${namespace}`}\n${script}`;
}

/** Words for a script: those of these flags that the host's `ctr` has, since they came with later versions. */
export function flagsOffered(command: string, ...flags: string[]): string {
  return `$(ctr ${command} --help | grep -oE -- '^ +(${flags.join('|')}) ')`;
}

/** What a namespace holds of one kind, by name. A failure is part of the state, so that a plan can build on it. */
export type Listing<Item> = Probe<{ readonly items: ReadonlyMap<string, Item>; readonly failure?: Output }>;

export function listing<Item>(script: string, parse: (stdout: string) => Map<string, Item>): Listing<Item> {
  return {
    script,
    slow: true,
    parse: (output) => (output.code === 0 ? { items: parse(output.stdout) } : { items: new Map(), failure: output }),
    onBare: () => ({ items: new Map() }),
  };
}

export async function readListing<Item>(host: Host, probe: Listing<Item>): Promise<ReadonlyMap<string, Item>> {
  const { items, failure } = await host.look(probe);
  if (!failure) return items;
  // Where the file is there and the shell finds none, it is only planned, and so holds nothing yet.
  if (failure.code === NOT_FOUND && (await hasCtr(host))) return items;
  throw unanswered(failure);
}

/** An action leaves these items so; undefined for one that it removes. */
export function leavesItems<Item>(probe: Listing<Item>, changes: readonly [string, Item | undefined][]): Assumption {
  return assume(probe, (state) => {
    const items = new Map(state.items);
    for (const [name, item] of changes) item === undefined ? items.delete(name) : items.set(name, item);
    return { ...state, items };
  });
}

async function hasCtr(host: Host): Promise<boolean> {
  return (await Promise.all(CTR_PATHS.map((path) => host.stat(path)))).some(Boolean);
}

export function unanswered(output: Output): CommandError {
  const error = commandError(output, 'ask containerd');
  const isMissing = output.code === NOT_FOUND;
  const mend = isMissing ? 'Install it with `slipway run containerd`.' : 'See that it runs, and set `become: true`.';
  return new CommandError(error.message, output, undefined, { mend: error.mend ?? mend });
}
