import { parse, stringify } from 'yaml';
import { SlipwayError } from '../../../base/errors.ts';
import { BookkeepingHost } from '../../../content/receipts.ts';
import { ensureDirectory } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { bytesSource } from '../../../host/source.ts';
import { APPLIED_SETTINGS } from '../paths.ts';
import { type Fields, fieldsOf } from './settings.ts';
import type { Stage } from './stages.ts';
import type { Step } from './steps.ts';

/** What a node keeps of one stage. */
export interface Applied {
  /** As they were when the stage last came to a good end. */
  readonly settings?: Fields;
  /** Begun since then. They are due even if the settings have been put back. */
  readonly unfinished: readonly string[];
}

const settingsFile = ({ name }: Stage) => `${APPLIED_SETTINGS}/${name}.yaml`;
const unfinishedFile = ({ name }: Stage) => `${APPLIED_SETTINGS}/${name}.unfinished`;

export async function readApplied(host: Host, stage: Stage): Promise<Applied> {
  const [settings, unfinished] = await Promise.all([readSettings(host, stage), host.read(unfinishedFile(stage))]);
  return { settings, unfinished: unfinished?.toString().split('\n') ?? [] };
}

export async function readSettings(host: Host, stage: Stage): Promise<Fields | undefined> {
  const settings = await host.read(settingsFile(stage));
  try {
    return settings && fieldsOf(parse(settings.toString()));
  } catch {
    throw new SlipwayError(`${settingsFile(stage)} is not YAML`, {
      mend: 'It records the settings in force. Mend it, or copy it from another node.',
    });
  }
}

export function noteBegun(host: Host, stage: Stage, steps: readonly Step[]): Promise<void> {
  return write(host, unfinishedFile(stage), steps.join('\n'), true);
}

/** @param isShown A plan shows the record's diff. */
export async function noteApplied(host: Host, stage: Stage, settings: Fields, isShown: boolean): Promise<void> {
  await write(host, settingsFile(stage), stringify(settings, { sortMapEntries: true, lineWidth: 0 }), !isShown);
  if (await host.stat(unfinishedFile(stage)))
    await host.apply({ kind: 'remove', path: unfinishedFile(stage), bookkeeping: true });
}

async function write(host: Host, path: string, text: string, bookkeeping: boolean): Promise<void> {
  if ((await host.read(path))?.toString() === text) return;
  await ensureDirectory(new BookkeepingHost(host), APPLIED_SETTINGS, { mode: 0o755 });
  await host.apply({ kind: 'write', path, source: bytesSource(text), mode: 0o600, bookkeeping });
}
